# ./check hunt [SECONDS]: libFuzzer mutates the adversary's rules on every core, for ten minutes unless
# told otherwise. Its corpus stays in build/clang-hunt/, and a find is saved in qmpc-failures/.
instrumented Hunt qmpc_hunt
mkdir -p qmpc-failures build/clang-hunt/corpus
export QMPC_FINDS=$root/qmpc-failures ASAN_OPTIONS=${ASAN_OPTIONS:-malloc_context_size=0:quarantine_size_mb=32}
cd build/clang-hunt
hunt_one() {
  ./qmpc_hunt corpus -max_total_time="$2" -max_len=121 -len_control=0 -timeout=300 -rss_limit_mb=6144 \
    -entropic_scale_per_exec_time=1 -artifact_prefix="$QMPC_FINDS/" >"hunt-$1.log" 2>&1 ||
    { tail -n 40 "hunt-$1.log" && return 255; }
  echo "hunt: nothing found; $(grep DONE "hunt-$1.log")"
}
export -f hunt_one
seq "${QMPC_THREADS:-$jobs}" | xargs -P 0 -I{} bash -c 'hunt_one "$0" "$1"' {} "${1:-600}"
