#!/usr/bin/env bash
# Usage: get-highs.sh [--static | --for-tests]
# Links .highs, where the cgo directives of internal/solver/highs look, to HiGHS 1.10 or later.
# HIGHS_PREFIX names an installation to use. The default is conda-forge's shared library of a recent
# release; failing that one that is installed; failing that a static build of Debian's source.
# With --static, only an installation with a static library will do.
# --for-tests links such a one as .highs-static instead, for the packages and its source's test instances.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
readonly root mode=${1:-}
readonly version=1.10.0
readonly tarball="highs_${version}+ds.orig.tar.xz"
readonly tarball_sha256=5964fc1ca4f0b23dd45987bbed1838f2e570e96aa624635ac63d277152b6c94a
readonly caches="${XDG_CACHE_HOME:-$HOME/.cache}/ecosweep"
readonly cache="$caches/highs-$version"

readonly recent=1.15.1 recent_build=h171cf75_1
readonly recent_library_sha256=f8a7577b496da3d980e0c54ee50d82b3b4bf6b8f59c54acc63d904639766bea7
readonly recent_cache="$caches/highs-$recent"

work=
trap 'rm -rf "$work"' EXIT

# Succeeds when the prefix holds the headers of HiGHS 1.10 or later.
usable() {
  local config="$1/include/highs/HConfig.h"
  [ -f "$config" ] || return 1
  [ -z "$mode" ] || [ -f "$1/lib/libhighs.a" ] || return 1
  awk '/define HIGHS_VERSION_MAJOR/ {major = $3} /define HIGHS_VERSION_MINOR/ {minor = $3}
       END {exit !(major > 1 || (major == 1 && minor >= 10))}' "$config"
}

# What is in the cache was installed elsewhere and then moved, which its file for pkg-config does not know.
relocate() {
  local file="$1/lib/pkgconfig/highs.pc"
  # shellcheck disable=SC2016  # pkg-config expands these
  grep -q pcfiledir "$file" || sed -i -e 's|^prefix=.*|prefix=${pcfiledir}/../..|' -e 's|^libdir=.*|libdir=${prefix}/lib|' \
    -e 's|^includedir=.*|includedir=${prefix}/include/highs|' "$file"
}

use() {
  local target
  target=$(cd "$1" && pwd -P)
  if [ "$target" -ef "$cache" ] || [ "$target" -ef "$recent_cache" ]; then relocate "$target"; fi
  if [ "$mode" = --for-tests ]; then
    ln -sfn "$target" "$root/.highs-static"
  elif [ ! "$root/.highs" -ef "$target" ]; then
    ln -sfn "$target" "$root/.highs"
    # The go command does not see that a C library has changed.
    rm -f "$root/bin/ecosweep" "$root/bin/test/ecosweep"
  fi
  exit 0
}

# Moves a finished prefix into the cache, unless another run has just done so.
keep() {
  usable "$2" || { rm -rf "$2" && mv "$1" "$2"; }
}

# Takes the library alone, if the system's C++ runtime will do for it. The highs program needs a newer one.
fetch_recent() {
  local client failed="$recent_cache.failed"
  [ "$(uname -sm)" = "Linux x86_64" ] || return 1
  client=$(command -v micromamba || command -v mamba || command -v conda) || return 1
  # A machine that is offline should not wait for this in every build.
  [ -z "$(find "$failed" -mtime -1 2>/dev/null)" ] || return 1
  mkdir -p "$caches" && work=$(mktemp -d "$recent_cache.XXXXXX") || return 1
  echo "Fetching HiGHS $recent from conda-forge into $recent_cache (once)" >&2
  if {
    timeout 300 "$client" create --yes --quiet --prefix "$work/prefix" --override-channels --channel conda-forge \
      --no-deps --copy "highs=$recent=$recent_build" &&
      echo "$recent_library_sha256  $work/prefix/lib/libhighs.so" | sha256sum --check &&
      ! ldd "$work/prefix/lib/libhighs.so" 2>&1 | grep 'not found' &&
      rm -r "${work:?}/prefix/bin" &&
      install -D -m 644 -t "$work/prefix/share/highs" "$work/prefix/share/doc/HIGHS/LICENSE.txt" &&
      keep "$work/prefix" "$recent_cache"
  } >"$failed" 2>&1; then
    rm -f "$failed"
    return 0
  fi
  rm -rf "$work"
  echo "Going on with another HiGHS. $failed says why; remove it to try again before tomorrow." >&2
  return 1
}

explain_and_fail() {
  cat >&2 <<MESSAGE
$1
Install HiGHS $version or later, then run make again:
  Debian 13, Ubuntu 25.10   sudo apt-get install libhighs-dev
  macOS                     brew install highs
  conda                     conda install -c conda-forge highs
  from source               build it with CMake, then: make HIGHS_PREFIX=/its/install/prefix
MESSAGE
  exit 1
}

# Fetches Debian 13's source package with apt state of its own, so the system's is untouched.
fetch_source() {
  local work=$1 mirror keyring=/usr/share/keyrings/debian-archive-keyring.gpg
  # shellcheck disable=SC2016  # apt expands these fields itself
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' |
    awk '$1 !~ /security/ && $2 ~ /^(bullseye|bookworm|trixie|forky|sid|stable|oldstable|testing)$/ && !found {print $1; found = 1}')
  if [ -z "$mirror" ] || [ ! -f "$keyring" ]; then
    explain_and_fail "This system's apt has no Debian mirror to take the HiGHS source from."
  fi
  mkdir -p "$work/lists/partial" "$work/apt/archives/partial" "$work/parts"
  echo "deb-src [signed-by=$keyring] $mirror trixie main" >"$work/sources.list"
  local -a apt=(apt-get -qq -o "Dir::Etc::sourcelist=$work/sources.list" -o "Dir::Etc::sourceparts=$work/parts"
    -o "Dir::State::lists=$work/lists" -o "Dir::Cache=$work/apt" -o "APT::Sandbox::User=$(id -un)")
  (cd "$work" && "${apt[@]}" update && "${apt[@]}" source --download-only --tar-only highs) >&2 ||
    explain_and_fail "Could not download the HiGHS source package."
  echo "$tarball_sha256  $work/$tarball" | sha256sum --check --quiet ||
    explain_and_fail "The HiGHS source package is not the expected one."
  mkdir "$work/src"
  tar -xf "$work/$tarball" -C "$work/src" --strip-components=1
}

build() {
  command -v apt-get >/dev/null 2>&1 || explain_and_fail "HiGHS was not found."
  "$root/scripts/need.sh" cmake:cmake make:make g++:g++ xz:xz-utils
  mkdir -p "$(dirname "$cache")"
  work=$(mktemp -d "$cache.XXXXXX")
  fetch_source "$work"
  echo "Building HiGHS $version into $cache (once; about 3 minutes on 2 cores)" >&2
  {
    cmake -S "$work/src" -B "$work/build" -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX="$work/prefix" \
      -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_INTERPROCEDURAL_OPTIMIZATION=OFF \
      -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF -DBUILD_EXAMPLES=OFF -DZLIB=OFF &&
      cmake --build "$work/build" --parallel "$(nproc)" &&
      cmake --install "$work/build"
  } >"$work/log" 2>&1 || {
    tail -n 30 "$work/log" >&2
    explain_and_fail "Building HiGHS failed."
  }
  # The tests of our LP and MPS readers use the instances; packages carry the licence.
  mkdir -p "$work/prefix/share/highs"
  cp -r "$work/src/check/instances" "$work/src/LICENSE.txt" "$work/prefix/share/highs/"
  find "$work/src" -mindepth 2 -type f -iname 'licen[cs]e*' -exec cat {} + >"$work/prefix/share/highs/LICENSE-extern.txt"
  keep "$work/prefix" "$cache"
}

if [ -n "${HIGHS_PREFIX:-}" ] && [ "$mode" != --for-tests ]; then
  usable "$HIGHS_PREFIX" || explain_and_fail "HIGHS_PREFIX=$HIGHS_PREFIX has no include/highs/HConfig.h of version $version or later${mode:+, or no lib/libhighs.a}."
  use "$HIGHS_PREFIX"
fi
# An earlier choice stands, unless it was a fallback.
if usable "$root/.highs" && [ ! "$root/.highs" -ef "$cache" ]; then use "$root/.highs"; fi
if [ -z "$mode" ] && { usable "$recent_cache" || fetch_recent; }; then use "$recent_cache"; fi
for prefix in "$cache" "${CONDA_PREFIX:-}" /opt/homebrew /home/linuxbrew/.linuxbrew /usr/local /usr; do
  if [ -n "$prefix" ] && usable "$prefix"; then use "$prefix"; fi
done
build
use "$cache"
