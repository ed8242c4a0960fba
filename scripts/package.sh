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
"$command" audit ${QMPC_AUDIT_ONLY:+--only "$QMPC_AUDIT_ONLY"}
