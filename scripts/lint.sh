# ./check lint [PATTERN]: clang-format on all code, then clang-tidy on each compilation unit, or on
# those whose path matches the pattern.
need "${build_packages[@]}" clang-format-19 clang-tidy-19 python3 mypy
find spec impl adversaries runs properties library cli examples -name '*.[ch]pp' -print0 |
  xargs -0 clang-format-19 --dry-run --Werror

# GCC 12 destroys a braced temporary twice when it stands in an awaited expression.
if grep -rPzo --include='*.[ch]pp' 'co_await [^;]*\{[^;]*;\n' \
  spec impl adversaries runs properties library cli examples | tr -d '\0' | grep .; then
  echo "lint: name the braced value before awaiting" >&2
  exit 1
fi

if grep -rnE 'LCOV_EXCL|GCOVR_EXCL|no_profile_instrument' spec impl; then
  echo "lint: protocol code may not be left out of the coverage" >&2
  exit 1
fi
python3 -B coverage/stale.py
mypy --strict --allow-untyped-calls --follow-imports=silent --ignore-missing-imports --cache-dir=/dev/null \
  scripts/*.py coverage/extension_fault.py coverage/model.py

# Compiler warnings are the business of the build, so clang-tidy runs with them off (-w).
build build build.ninja
mapfile -t units < <(python3 -B scripts/lint_units.py build "${1:-.}")
((${#units[@]})) || { echo "lint: no compilation unit matches" >&2 && exit 2; }
# Walking the syntax tree is a tenth faster on huge pages.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1
printf '%s\0' "${units[@]}" |
  xargs -0 -P "$jobs" -n 1 clang-tidy-19 -p build/lint --config-file=.clang-tidy --quiet \
    --extra-arg=-w 2>&1 |
  { grep -vE '^[0-9]+ warnings? generated' || true; }
echo "lint: ${#units[@]} compilation units are clean"
