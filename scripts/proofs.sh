# Sourced by ./run and ./check, after setup.sh. Builds the Coq proofs in build/proofs and runs their
# guards. Only if all pass does build/proofs/checked get the theorems and the replayer, which is
# where the audit looks for them.

proof_packages=(make coq libcoq-mathcomp-algebra libcoq-mathcomp-zify libcoq-mathcomp-algebra-tactics
  ocaml ocaml-findlib libzarith-ocaml-dev)
# What a reader needs in order to understand the theorems, the protocols aside.
statement_files=(Statements.v Security.v Functionalities.v Protocols.v model/{Seat,Polynomials,Shamir,Circuit}.v)
# The instances and the counterexamples, which show that the other theorems say something.
control_theorems=(every_field_is_good examples_are_valid one_seat_more_breaks_reconst
  leaky_vss_is_not_secure idle_vss_is_not_secure)

# The proofs are written for Coq 8.16 and MathComp 1.15, which Debian 12 has.
have_coq() {
  if grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; then (need "${proof_packages[@]}") || return 1; fi
  [[ $(coqc -print-version 2>/dev/null) == 8.16.* &&
    $(dpkg-query -W -f '${Version}' libcoq-mathcomp-ssreflect 2>/dev/null) == 1.15.* ]]
}

refuse() { echo "proofs: $*" >&2 && return 1; }

# What Coq answers to one command about each theorem, a line for each.
ask_coq() {
  local command=$1 name
  shift
  {
    echo 'From mathcomp Require Import all_ssreflect ssralg finalg poly.'
    echo 'From Qmpc.model Require Import Seat Polynomials Shamir Codec PhaseKing CodedAgreement Broadcast'
    echo '  VssShare GenRand Multiplication Cmpc. From Qmpc Require Import Security Functionalities Protocols Statements.'
    for name; do echo "Redirect \"answer-$name\" $command $name."; done
  } >Ask.v
  coqc -q -w none -Q . Qmpc Ask.v || return 1
  for name; do tr -s ' \n' ' ' <"answer-$name.out" | sed 's/ $//' && echo; done
}

# Run in the folder of the build.
guard_proofs() {
  local theorems name lines assumed
  mapfile -t theorems < <(sed -n 's/^Theorem \([a-z_0-9]*\) .*/\1/p' Statements.v)
  for name in "${control_theorems[@]}"; do
    [[ " ${theorems[*]} " == *" $name "* ]] || refuse "Statements.v lacks the control $name" || return 1
  done
  lines=$(cat "${statement_files[@]}" | wc -l)
  ((lines <= 600)) || refuse "the statements take $lines lines, and may take 600" || return 1
  # One term that names every theorem has all their assumptions, and is searched only once.
  echo "Require Import Qmpc.Statements. Definition all := ($(printf '@%s, ' "${theorems[@]}") tt). Print Assumptions all." >Assumed.v
  assumed=$(coqc -q -w none -Q . Qmpc Assumed.v) || return 1
  [[ $assumed == 'Closed under the global context' ]] || refuse "a theorem assumes something. $assumed" || return 1
  ask_coq Check "${theorems[@]/#/@}" | sed -E 's/^@?([a-z_0-9]+) : /\1\t/' >theorems.tsv
  (($(grep -c $'\t' theorems.tsv) == ${#theorems[@]})) || refuse "Coq did not print every statement"
}

# build_proofs [SOURCES [FOLDER]]. Silent when nothing is stale.
build_proofs() {
  local sources=${1:-$root/proofs} folder=${2:-$root/build/proofs} digest
  mkdir -p "$folder"
  digest=$(cd "$sources" && find . "$root/scripts/proofs.sh" -type f -print0 | sort -z | xargs -0 sha256sum | sha256sum)
  (
    if command -v flock >/dev/null; then flock 9; fi
    cd "$folder" || exit 1
    [[ -f checked/digest && $(<checked/digest) == "$digest" ]] && exit 0
    rm -rf checked
    have_coq || refuse "they need Coq 8.16 and MathComp 1.15, as in Debian 12" || exit 1
    echo "Checking the proofs" >&2
    mapfile -t files < <(cd "$sources" && find . -name '*.v' -printf '%P\n' | sort)
    for file in "${files[@]}" replay/replayer.ml; do cmp -s "$sources/$file" "$file" || install -D -m 644 "$sources/$file" "$file"; done
    coq_makefile -Q . Qmpc -arg -w -arg none "${files[@]}" -o Makefile &&
      make -j "$(getconf _NPROCESSORS_ONLN)" --no-print-directory >&2 && guard_proofs &&
      ocamlfind ocamlopt -w -a -package zarith -linkpkg model.mli model.ml replay/replayer.ml -o replayer &&
      mkdir checked && cp replayer theorems.tsv checked && echo "$digest" >checked/digest
  ) 9>"$folder/.lock"
}
