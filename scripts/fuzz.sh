# ./check fuzz [SECONDS]: libFuzzer on each decoder, for a minute unless told otherwise. What it finds
# stays in build/clang-fuzz/; to repeat a crash, give its file to qmpc_fuzz with QMPC_DECODER set.
instrumented Fuzz qmpc_fuzz
cd build/clang-fuzz
fuzz_one() {
  mkdir -p "corpus/$1"
  QMPC_DECODER=$1 QMPC_CORPUS=corpus/$1 ./qmpc_fuzz "corpus/$1" -max_total_time="$2" -timeout=20 \
    -malloc_limit_mb=1024 -artifact_prefix="$1-" >"$1.log" 2>&1 || { tail -n 40 "$1.log" && return 1; }
  echo "$1: $(tail -n 1 "$1.log")"
}
export -f fuzz_one
printf '%s\n' circuit circuit-info inputs scenario message integers json-inputs |
  xargs -P "$jobs" -I{} bash -c 'fuzz_one "$0" "$1"' {} "${1:-60}"
