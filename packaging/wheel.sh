#!/usr/bin/env bash
# Usage: wheel.sh FOLDER
# Writes a wheel of the Python package, with the program inside.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
if [ "$(uname -s)" != Linux ]; then
  echo "The wheel is built on Linux. Here, use: make install && pip install ./python" >&2
  exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$here/install.sh" "$work" >/dev/null
python3 "$here/pack_wheel.py" "$work" "$1"
