#!/usr/bin/env bash
# Usage: install.sh [--remove] PREFIX
# Builds ecosweep so that it needs nothing of this checkout, and installs it with its manual,
# notices and shell completions. VERSION, if set, is the version that it reports.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
readonly root prefix=${*: -1}
readonly program="$prefix/bin/ecosweep" doc="$prefix/share/doc/ecosweep"
readonly -a completions=(bash:bash-completion/completions/ecosweep zsh:zsh/site-functions/_ecosweep fish:fish/vendor_completions.d/ecosweep.fish)

if [ "$1" = --remove ]; then
  rm -rf "$program" "$doc" "$prefix/lib/ecosweep"
  for completion in "${completions[@]}"; do rm -f "$prefix/share/${completion#*:}"; done
  exit 0
fi

umask 022
if ! mkdir -p "$prefix/bin" "$doc" 2>/dev/null || [ ! -w "$prefix/bin" ]; then
  echo "Cannot write to $prefix. Run this with sudo, or choose another place: make install PREFIX=\$HOME/.local" >&2
  exit 1
fi

# A shared HiGHS is found where it is installed, not through the checkout's link to it.
highs=$(cd "$root/.highs" && pwd -P)
link="-r '$highs/lib'"
if [ "$(uname -s)" = Linux ] && [ -f "$highs/lib/libhighs.a" ]; then
  link="-extldflags -static"
elif [[ $highs == */ecosweep/highs-* ]]; then
  # The one in the user's cache may be deleted, and other users cannot read it.
  install -D -m 644 -t "$prefix/lib/ecosweep" "$highs/lib/libhighs.so.1"
  # shellcheck disable=SC2016  # the loader expands it
  link='-r $ORIGIN/../lib/ecosweep'
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
# The tags replace the two parts of the C library that load shared objects at run time.
go -C "$root" build -trimpath -tags netgo,osusergo -o "$work/ecosweep" \
  -ldflags "-s -w $link -X github.com/ecosweep/ecosweep/internal/version.Release=${VERSION:-}" ./cmd/ecosweep
install -m 755 "$work/ecosweep" "$program"

for completion in "${completions[@]}"; do
  file="$prefix/share/${completion#*:}"
  mkdir -p "$(dirname "$file")"
  "$program" completion "${completion%%:*}" >"$file"
done

"$root/packaging/notices.sh" >"$doc/THIRD-PARTY-NOTICES"
# The manual and the deployment files, without their tests.
(cd "$root" && find LICENSE README.md docs deploy -type f ! -name '*.go' ! -name 'go.*') | while read -r file; do
  mkdir -p "$doc/$(dirname "$file")"
  install -m 644 "$root/$file" "$doc/$file"
done
echo "Installed $program"
