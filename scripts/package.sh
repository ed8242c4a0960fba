# ./check package [git | deb]: builds the examples outside the checkout, as a user would, and runs them and
# the command. They use the package that CPack makes or, with `git`, this repository's last commit.
# With `deb` it only makes a .deb, in build/package.
need "${build_packages[@]}" git
if [[ ${1:-} == deb ]]; then
  need file dpkg-dev
  build build all
  cpack --config build/CPackConfig.cmake -B build/package -G DEB
  exit
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if [[ ${1:-} == git ]]; then
  cp -r examples "$scratch"
  examples=$scratch/examples
  options=(-DQMPC_GIT_URL="file://$root" -DQMPC_COMMAND=ON)
  command=$scratch/build/_deps/qmpc-build/qmpc
else
  build build all
  cpack --config build/CPackConfig.cmake -B build/package >/dev/null
  tar -xf build/package/qmpc-*.tar.gz -C "$scratch" --strip-components 1
  examples=$scratch/share/doc/qmpc/examples
  options=(-DCMAKE_PREFIX_PATH="$scratch")
  command=$scratch/bin/qmpc
fi

cd "$scratch"
cmake -S "$examples" -B build -G Ninja "${options[@]}" >/dev/null
cmake --build build >log || { cat log && exit 1; }
build/own_adversary
build/own_protocol
ctest --test-dir build --parallel "$jobs" --output-on-failure --no-tests=error

# The tutorial, as its page has it. Its first property fails, and its second holds.
if [[ ${1:-} != git ]]; then
  mkdir mine
  blocks_in() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}" share/doc/qmpc/docs/tutorial.md; }
  blocks_in cmake >mine/CMakeLists.txt
  blocks_in cpp >mine/mine.cpp
  cmake -S mine -B mine/build -G Ninja "${options[@]}" >/dev/null
  cmake --build mine/build >log || { cat log && exit 1; }
  { mine/build/mine Tell || true; } | grep 'counterexample  *4 parties, 1 corrupt, 1 move'
  mine/build/mine Echo >/dev/null
fi
"$command" audit ${QMPC_AUDIT_ONLY:+--only "$QMPC_AUDIT_ONLY"}
