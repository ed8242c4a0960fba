#!/usr/bin/env bash
# limits.sh QMPC: refusals under a memory cap, and writes that fail.
set -euo pipefail
qmpc=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# refused CAUSE ARGUMENT...
refused() {
  local cause=$1 status=0 said
  shift
  said=$("$qmpc" "$@" 2>&1 >"${OUT:-/dev/null}") || status=$?
  [[ $status == 2 && $said == *"$cause"* ]] && return
  echo "qmpc $*: wanted '$cause', got status $status: $said"
  exit 1
}

(
  ulimit -v 1048576
  printf '1000000000000 1000000000002\n2 1 1\n1 1\n' >huge.txt
  refused "line 1: '1000000000000' is above the limit" eval huge.txt
  printf '16000000 16777216\n1 16000000\n1 700000\n1 1 0 16000000 INV\n' >liar.txt
  refused "announces 16000000 gates, but the file has 1" eval liar.txt
  printf '1000000000000,1\n' >inputs.csv
  refused "party 1 is missing" eval sum --inputs inputs.csv
  refused "from 4 to 1048576" eval sum -n 1000000000000
  truncate -s 2G sparse.txt
  refused "above the limit of 512 MiB" eval sparse.txt
  rm sparse.txt
  refused "--force tries it anyway" eval product -n 1024 -t 102 --gadget flat
)


# A committee's guests must not each keep a list of all the parties.
printf '1 3\n2 1 1\n1 1\n2 1 0 1 2 AMul\n' >gate.txt
for circuit in gate.txt sum; do
  (
    ulimit -v 1048576
    "$qmpc" eval $circuit -n 20000 --gadget committee >/dev/null
  )
done

"$qmpc" eval sum -n 4 --save run.json >/dev/null
cp run.json before.json
(
  ulimit -v 400000
  refused "out of memory" eval sum -n 200000 --ideal quorums --gadget lean --force --save run.json
)
(
  ulimit -f 1
  refused "cannot write run.json" eval auction -n 4 --save run.json
)
cmp run.json before.json
[[ -z $(find . -name '*.part') ]]
OUT=/dev/full refused "cannot write to standard output" list

echo kept >log
"$qmpc" eval sum -n 4 --save /dev/stdout >>log
"$qmpc" eval sum -n 4 --save /dev/fd/5 5>>log >/dev/null
[[ $(head -n 1 log) == kept && $(grep -c qmpc-scenario log) == 2 && $(grep -c '^match' log) == 1 ]]
