#!/usr/bin/env bash
# scripts/answers.sh FOLDER: evaluates each line of FOLDER/answers.tsv (circuit, inputs, outputs)
# under attack by parties that own no input, and compares the outputs.
set -euo pipefail
run=$(dirname "${BASH_SOURCE[0]}")/../run
folder=$1
status=0
while IFS=$'\t' read -r circuit inputs outputs; do
  gadget=paper
  (($(wc -l <"$folder/$circuit") < 2000)) || gadget=lean
  options=(-n 16 --corrupt-ids 5,9,12 --quorum-size 4 --ideal quorums --gadget "$gadget" --json)
  for value in $inputs; do options+=(--input "$value"); done
  wanted=$(perl -Mbigint -e 'print join ",", map { "\"" . hex($_) . "\"" } @ARGV' $outputs)
  start=$SECONDS
  if result=$("$run" eval "$folder/$circuit" "${options[@]}" </dev/null) &&
    [[ $result == *"\"outputs\":[$wanted]"* && $result != *'"deviations":0,'* ]]; then
    echo "right  $circuit ($gadget gadget, $((SECONDS - start)) s)"
  else
    echo "WRONG  $circuit: wanted $wanted, got $result"
    status=1
  fi
done < <(tail -n +2 "$folder/answers.tsv")
exit $status
