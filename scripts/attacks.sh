# ./check attacks [COUNT [SEED]]: a million generated attacks unless told otherwise, a tenth of them
# under the sanitizers. A failure is shrunk and saved in qmpc-failures/.
count=${1:-1000000}
seed=${2:-1}
instrumented Hunt qmpc_attacks
build build qmpc_attacks
mkdir -p qmpc-failures
build/qmpc_attacks $((count - count / 10)) $((2 * seed)) qmpc-failures
echo "Under the sanitizers:"
ASAN_OPTIONS=${ASAN_OPTIONS:-malloc_context_size=2} \
  build/clang-hunt/qmpc_attacks $((count / 10)) $((2 * seed + 1)) qmpc-failures
