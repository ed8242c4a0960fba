#!/usr/bin/env bash
# scripts/cases.sh FOLDER: runs each line of FOLDER/cases.tsv (arguments of eval, outputs) in that
# folder, and compares the outputs.
set -euo pipefail
run=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)/run
cd "$1"
status=0
while IFS=$'\t' read -r arguments outputs; do
  read -ra words <<<"$arguments"
  if result=$("$run" eval "${words[@]}" --json </dev/null) &&
    [[ $result == *"\"outputs\":[\"${outputs// /\",\"}\"]"* ]]; then
    echo "right  $arguments"
  else
    echo "WRONG  $arguments: wanted $outputs, got $result"
    status=1
  fi
done < <(tail -n +2 cases.tsv | tr -d '\r')
exit $status
