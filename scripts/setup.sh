# Sourced by ./run and ./check. Everything here talks on standard error.


# Any Boost that is there will do. Debian's packages of it exclude each other, so none is added then.
boost_package() {
  [[ -f /usr/include/boost/version.hpp ]] && return
  # Its hash tables are faster than those of Debian 12's default.
  if grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; then echo libboost1.81-dev; else echo libboost-dev; fi
}

# shellcheck disable=SC2207
build_packages=(g++ cmake ninja-build $(boost_package) libsodium-dev libfmt-dev nlohmann-json3-dev
  libcereal-dev libcli11-dev libflint-dev libz3-dev librapidcheck-dev libmimalloc-dev libopenmpi-dev
  openmpi-bin libgtest-dev libbenchmark-dev)
clang_packages=(clang-19 libclang-rt-19-dev llvm-19)

# Installs those of the Debian packages that are missing.
need() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    wanted="$*"
    return
  fi
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  { "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-remove --no-install-recommends "${missing[@]}"; } >&2 </dev/null || {
    echo "apt could not install these packages, and has removed nothing: ${missing[*]}" >&2
    exit 2
  }
}

# configure DIRECTORY [CMAKE OPTION...]
configure() {
  local directory=$1 log
  shift
  [[ -f $directory/build.ninja ]] && return
  log=$(cmake -S "$root" -B "$directory" -G Ninja "$@" 2>&1) && return
  echo "$log" >&2
  [[ -z ${wanted:-} ]] || echo "Install your system's equivalents of: $wanted" >&2
  exit 2
}

# build DIRECTORY TARGET [CMAKE OPTION...]. Silent when nothing is stale.
build() {
  local directory=$1 target=$2
  shift 2
  mkdir -p "$directory"
  (
    if command -v flock >/dev/null; then flock 9; fi
    configure "$directory" "$@"
    ninja -C "$directory" "$target" 2>&1 |
      { grep --line-buffered -vE '^ninja: (Entering|no work)|Re-checking globbed' || true; } >&2
  ) 9>"$directory/.lock" || exit 2
}

# instrumented TYPE TARGET: builds into build/clang-TYPE, with Clang.
instrumented() {
  need "${build_packages[@]}" "${clang_packages[@]}" gnuplot-nox
  build "build/clang-${1,}" "$2" -DCMAKE_BUILD_TYPE="$1" -DCMAKE_CXX_COMPILER=clang++-19
}
