# Sourced by ./run and ./check, after setup.sh. Builds the Coq proofs in build/proofs and runs their
# guards. Only if all pass does build/proofs/checked get the theorems and the replayers, which is
# where the audit looks for them.

proof_packages=(make coq libcoq-mathcomp-algebra libcoq-mathcomp-zify libcoq-mathcomp-algebra-tactics
  ocaml ocaml-findlib libzarith-ocaml-dev)

# The proofs are written for Coq 8.16 and MathComp 1.15, which Debian 12 has.
have_coq() {
  if grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; then (need "${proof_packages[@]}") || return 1; fi
  [[ $(coqc -print-version 2>/dev/null) == 8.16.* &&
    $(dpkg-query -W -f '${Version}' libcoq-mathcomp-ssreflect 2>/dev/null) == 1.15.* ]]
}

refuse() { echo "proofs: $*" >&2 && return 1; }

# guard_statements FILE, run in the folder of the build. Prints each theorem as Coq states it.
# Beside a Statements.v lies statements.list. Its line "read:" has the files that a reader needs in
# order to understand the theorems, the protocols aside. Its line "controls:" has the instances and
# the counterexamples, which show that the other theorems say something.
guard_statements() {
  local file=$1 list=${1%Statements.v}statements.list module=Qmpc.${1%.v} theorems needed controls name lines
  module=${module//\//.}
  mapfile -t theorems < <(sed -n 's/^Theorem \([a-z_0-9]*\) .*/\1/p' "$file")
  read -ra needed < <(sed -n 's/^read: //p' "$list" | xargs)
  read -ra controls < <(sed -n 's/^controls: //p' "$list" | xargs)
  ((${#controls[@]} > 0)) || refuse "$list names no control" || return 1
  for name in "${controls[@]}"; do
    [[ " ${theorems[*]} " == *" $name "* ]] || refuse "$file lacks the control $name" || return 1
  done
  lines=$(set -o pipefail && cat "$file" "${needed[@]}" | wc -l) || return 1
  ((lines <= 600)) || refuse "$file and its definitions take $lines lines, and may take 600" || return 1
  {
    grep -E '^From .* Require Import .*\.$' "$file"
    echo "Require Import $module."
    # One term that names every theorem has all their assumptions, and is searched only once.
    echo "Definition all_theorems := ($(printf '@%s, ' "${theorems[@]}") tt)."
    echo 'Redirect "assumed" Print Assumptions all_theorems.'
    for name in "${theorems[@]}"; do echo "Redirect \"answer-$name\" Check @$name."; done
  } >Ask.v
  coqc -q -w none -Q . Qmpc Ask.v >&2 || return 1
  [[ $(<assumed.out) == 'Closed under the global context' ]] ||
    refuse "a theorem of $file assumes something. $(<assumed.out)" || return 1
  for name in "${theorems[@]}"; do
    tr -s ' \n' ' ' <"answer-$name.out" | sed -E 's/ $//; s/^@?([a-z_0-9]+) : /\1\t/' | grep $'\t' ||
      refuse "Coq did not print the statement of $name" || return 1
  done
}

# replay/Extract.v writes model.ml, for checked/replayer. TOPIC/replay/Extract.v writes
# TOPIC_model.ml, for checked/TOPIC-replayer. The other OCaml files of the folder are linked with it,
# in the order of their dependencies.
link_replayer() {
  local topic=${1%replay/replayer.ml} sources
  read -ra sources < <(ocamlfind ocamldep -sort "${topic}replay/"*.ml)
  ocamlfind ocamlopt -w -a -package zarith -linkpkg -I "${topic}replay" "${topic/\//_}"model.{mli,ml} \
    "${sources[@]}" -o "linked/${topic/\//-}replayer"
}

# build_proofs [SOURCES [FOLDER]]. Silent when nothing is stale.
build_proofs() {
  local sources=${1:-$root/proofs} folder=${2:-$root/build/proofs} digest file
  mkdir -p "$folder"
  digest=$(cd "$sources" && find . "$root/scripts/proofs.sh" -type f -print0 | sort -z | xargs -0 sha256sum | sha256sum)
  (
    if command -v flock >/dev/null; then flock 9; fi
    cd "$folder" || exit 1
    [[ -f checked/digest && $(<checked/digest) == "$digest" ]] && exit 0
    rm -rf checked linked
    have_coq || refuse "they need Coq 8.16 and MathComp 1.15, as in Debian 12" || exit 1
    echo "Checking the proofs" >&2
    mapfile -t files < <(cd "$sources" && find . -type f -not -name '.*' -printf '%P\n' | sort)
    named() { printf '%s\n' "${files[@]}" | grep -E "$1"; }
    for file in "${files[@]}"; do cmp -s "$sources/$file" "$file" || install -D -m 644 "$sources/$file" "$file"; done
    mapfile -t vernacular < <(named '\.v$')
    coq_makefile -Q . Qmpc -arg -w -arg none "${vernacular[@]}" -o Makefile &&
      make -j "$(getconf _NPROCESSORS_ONLN)" --no-print-directory >&2 && mkdir linked || exit 1
    for file in $(named '(^|/)Statements\.v$'); do guard_statements "$file" >>linked/theorems.tsv || exit 1; done
    for file in $(named '(^|/)replay/replayer\.ml$'); do link_replayer "$file" || exit 1; done
    echo "$digest" >linked/digest && mv linked checked
  ) 9>"$folder/.lock"
}
