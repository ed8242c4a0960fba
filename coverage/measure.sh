# ./check coverage: line and branch coverage of spec/ and impl/ under the tests, and how often generated
# adversaries reach each defensive path. Clang counts the branches of the source, so there are no
# exception edges among them. With a pattern, it is what `qmpc test PATTERN` reaches.
need lcov python3
program=qmpc_tests
[[ ${1:--} == -* ]] || program=qmpc
instrumented Coverage $program
report=coverage/report
profiles=$root/build/clang-coverage/profiles
[[ $program == qmpc_tests ]] || report=$report/properties
rm -rf $report "$profiles"
mkdir -p $report "$profiles"

# export_profile NAME [LLVM-COV OPTION...]
export_profile() {
  llvm-profdata-19 merge -sparse "$profiles/$1"-*.profraw -o "$profiles/$1.profdata"
  llvm-cov-19 export build/clang-coverage/$program -instr-profile "$profiles/$1.profdata" \
    -skip-expansions -ignore-filename-regex=/tests/ "${@:2}" -sources "$root/spec" "$root/impl"
}

if [[ $program == qmpc ]]; then
  LLVM_PROFILE_FILE=$profiles/all-%2m.profraw build/clang-coverage/qmpc test "$@"
else
  # The tests that are left out need other programs than qmpc_tests.
  LLVM_PROFILE_FILE=$profiles/all-%2m.profraw run_tests build/clang-coverage -E '^(Process|Release\..*own_|Example\.)|_NOT_BUILT' --progress "$@"
fi
export_profile all >"$profiles/all.json"
export_profile all -format=lcov | python3 -B coverage/merge.py "$profiles/all.json" >$report/qmpc.info
# The flags mean the same from lcov 1.16 to 2.3, and the names in its configuration do not.
summary=$(genhtml --branch-coverage --no-function-coverage $report/qmpc.info --prefix "$root" --title qmpc \
  --output-directory $report | grep -E '^ *(lines|branches)\.')

if [[ $program == qmpc ]]; then
  printf '%s\nOpen %s/index.html\n' "$summary" $report
  exit
fi

LLVM_PROFILE_FILE=$profiles/defences-%m.profraw build/clang-coverage/qmpc_tests --gtest_filter='Defences.*' \
  --gtest_brief=1
export_profile defences >"$profiles/defences.json"
python3 -B coverage/defences.py "$profiles/defences.json" | tee $report/defences.txt

echo "$summary"
echo "Open $report/index.html; the tracefile is $report/qmpc.info"
awk '/lines/ && $2 + 0 < 97 || /branches/ && $2 + 0 < 90 { low = 1 } END { exit low }' <<<"$summary" || {
  echo "coverage: below 97% of the lines or 90% of the branches" >&2
  exit 1
}
