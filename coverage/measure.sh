# ./check coverage: line and branch coverage of spec/ and impl/ under the tests.
need "${build_packages[@]}" lcov
build build/coverage all -DCMAKE_BUILD_TYPE=Coverage
find build/coverage -name '*.gcda' -delete
run_tests build/coverage

report=coverage/report
options=(--quiet --config-file coverage/lcovrc)
rm -rf $report
mkdir -p $report
lcov "${options[@]}" --capture --directory build/coverage --include "$root/spec/*" \
  --include "$root/impl/*" --output-file $report/qmpc.info 2>&1 | { grep -v '^Subroutine' || true; }
genhtml "${options[@]}" $report/qmpc.info --prefix "$root" --title qmpc --output-directory $report
lcov --config-file coverage/lcovrc --summary $report/qmpc.info
echo "Open $report/index.html; the tracefile is $report/qmpc.info"
