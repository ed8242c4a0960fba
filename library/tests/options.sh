#!/usr/bin/env bash
# options.sh BUILD: the command line of a user's test program, on the examples in BUILD.
set -uo pipefail
build=$1
saved=$(cd "$(dirname "$0")" && pwd)/release-0.3.0/bracha.json
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1
seed=(--seed "${QMPC_SEED:-1}")

# gives STATUS WORDS PROGRAM ARGUMENT...
gives() {
  local status=$1 words=$2 program=$3
  shift 3
  "$build/$program" "$@" >out 2>&1
  [[ $? == "$status" ]] && grep -qE -- "$words" out && return
  echo "$program $* should give $status and '$words':" && tail -n 40 out && exit 1
}

gives 0 '"passed":true.*"trials":30,.*"parties":\{"12":30\}.*"costs"' bracha "${seed[@]}" --trials 30 -n 12 --json --junit j.xml
grep -q 'tests="1" failures="0"' j.xml || exit 1
gives 0 'network +sync' bracha "${seed[@]}" --network sync --trials 30
gives 0 '1 test from 1 test suite ran' vss_sum "${seed[@]}" Agreed --seconds 0.05 --quorum-size 4
gives 0 'Exit status' bracha --help
gives 2 'no test matches' bracha lottery
gives 2 'at least 1' bracha --trials 0
gives 2 'not expected' bracha --trails 5
gives 2 'no control .typo., but few-echoes' bracha --control typo
gives 2 'needs a synchronous network' vss_sum --network async
[[ ! -e qmpc-failures ]] || exit 1

# Each flawed twin is found unaided, shrunk, saved, replayed, traced and drawn.
gives 1 'counterexample +5 parties' bracha "${seed[@]}" --control few-echoes
gives 1 'the views differ.*broadcast.announcement' vss_sum "${seed[@]}" --control reused-mask
gives 1 'after 40 coins' binary_agreement "${seed[@]}" --control unconfirmed
gives 1 'same messages +yes' bracha --replay qmpc-failures/Bracha* --trace
grep -q 'P1\*\[0\] -> .*bracha.echo{value' out || exit 1
gives 1 '"match":false' vss_sum --replay qmpc-failures/Sum* --html sum.html --json
grep -q "The simulator's run" sum.html || exit 1
gives 1 'adversary +coin-split' binary_agreement --replay qmpc-failures/Binary* --shrink
gives 1 'after 1 saved failure' bracha --control few-echoes

# The first format of the file stays readable. Without its flaw the same run passes.
gives 1 'the invariant fails' bracha --replay "$saved"
sed 's/"few-echoes"/""/' "$saved" >mended.json
gives 0 'match +yes' bracha --replay mended.json
gives 2 'does not' bracha --replay mended.json --shrink
gives 2 'write over' bracha --replay mended.json --html mended.json
gives 2 'no such property' vss_sum --replay "$saved"
gives 2 "user's protocol" qmpc replay "$saved"
sed 's/"version": 1/"version": 2/' "$saved" >bad.json
gives 2 'format version 2' bracha --replay bad.json
sed 's/"corrupt": .*/"corrupt": [1,2],/' "$saved" >bad.json
gives 2 'the property bears 1 of 5' bracha --replay bad.json
sed 's/"parties": 5/"parties": 6/' "$saved" >bad.json
gives 2 '5 inputs for 6 parties' bracha --replay bad.json
