# Sourced by the other scripts. `prepare build`, `prepare test` and `prepare lint` see to it that
# the tools for that job are there. On Debian and Ubuntu they install what is missing, unless
# CBM_DEFRAG_NO_INSTALL is set; elsewhere they name it.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

missing=()

has() {
  local command
  for command in "$@"; do command -v "$command" >/dev/null && return; done
  return 1
}

# need PACKAGE COMMAND...: any one of the commands will do.
need() {
  has "${@:2}" || missing+=("$1")
}

# Without dpkg it is left to CMake to find a library.
need_library() {
  if has dpkg-query && ! dpkg-query -Wf '${Status}\n' "${2:-$1}" 2>/dev/null | grep -q 'ok installed'; then
    missing+=("$1")
  fi
}

install_missing() {
  [ ${#missing[@]} -gt 0 ] || return 0
  local sudo=()
  if [ "$(id -u)" -ne 0 ]; then sudo=(sudo); fi
  # Under npm install nobody would see a password prompt.
  if ! has apt-get || [ -n "${CBM_DEFRAG_NO_INSTALL:-}" ] ||
    { [ "$(id -u)" -ne 0 ] && [ "${npm_lifecycle_event:-}" = prepare ]; }; then
    echo "Please install these, named as on Debian: ${missing[*]}" >&2
    echo "For emscripten, an emsdk on the PATH will do." >&2
    exit 1
  fi
  echo "Installing with apt: ${missing[*]}" >&2
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    "${missing[@]}" >/dev/null
  missing=()
}

node_is_recent() {
  node -e 'const [major, minor] = process.versions.node.split(".").map(Number);
    process.exit(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19) ? 0 : 1)'
}

# Debian 12 has Node 18, so a newer one goes into build/.
use_recent_node() {
  node_is_recent && return
  local package
  package=node-$(node -p 'process.platform + "-" + process.arch')
  if [ ! -d "build/node/node_modules/$package" ]; then
    echo "Installing Node 22 into build/node" >&2
    npm install --silent --no-save --ignore-scripts --prefix build/node "$package@22"
  fi
  PATH=$PWD/build/node/node_modules/$package/bin:$PATH
}

# The package tests build copies of this checkout, which then cost next to nothing.
use_compiler_cache() {
  has ccache || return 0
  export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1 CCACHE_DEPEND=1
}

install_npm_packages() {
  # Under npm's prepare, npm has just installed them.
  if [ "${npm_lifecycle_event:-}" = prepare ] && [ -d node_modules/esbuild ]; then return; fi
  if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    echo "Installing npm packages into node_modules" >&2
    npm_config_dry_run=false npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error >&2
    cp package-lock.json node_modules/.installed-lock.json
  fi
}

prepare() {
  need emscripten emcmake
  need cmake cmake
  need ninja-build ninja
  need nodejs node
  need npm npm
  if [ "$1" != build ]; then
    need g++ g++
    need clang clang++
    need_library libclang-rt-dev 'libclang-rt-*dev'
    need_library libgtest-dev
    need_library libgmock-dev
    need_library librapidcheck-dev
    need_library libbenchmark-dev
  fi
  if [ "$1" = test ]; then
    local chromium=chromium firefox=firefox-esr
    if grep -qsi '^ID=ubuntu' /etc/os-release; then chromium=chromium-browser firefox=firefox; fi
    need "$chromium" "${CHROMIUM:-chromium}" chromium-browser google-chrome
    need "$firefox" "${FIREFOX:-firefox-esr}" firefox
    need_library fonts-dejavu-core
    need cc1541 cc1541
    need cbmconvert cbmconvert
    need python3 python3
    need zip zip
    need unzip unzip
    need acme acme
    need git git
    need make make
    need ccache ccache
  fi
  if [ "$1" = lint ]; then
    need clang-format clang-format
    need clang-tidy clang-tidy
  fi
  install_missing
  use_compiler_cache
  use_recent_node
  install_npm_packages
}

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    echo "$output" >&2
    return 1
  }
}

configure() {
  local wrapper=env
  if [ "$1" = wasm ]; then wrapper=emcmake; fi
  quietly "$wrapper" cmake --preset "$1"
}

# compile PRESET [CMAKE BUILD OPTIONS]
compile() {
  echo "Building: $1" >&2
  configure "$1"
  # Debian's Emscripten looks for its own Node modules with whichever Node is first on the PATH.
  NODE_PATH=${NODE_PATH:+$NODE_PATH:}/usr/share/nodejs quietly cmake --build --preset "$@"
}
