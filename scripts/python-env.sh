#!/usr/bin/env bash
# Usage: python-env.sh COMMAND [ARGUMENT...]
# Runs a command of the environment that python/requirements-dev.txt describes. The environment is
# made once, in the user's cache, and again when that file changes.
set -euo pipefail

requirements="$(cd "$(dirname "$0")/.." && pwd)/python/requirements-dev.txt"
environment="${XDG_CACHE_HOME:-$HOME/.cache}/ecosweep/python-$(cksum <"$requirements" | cut -d ' ' -f 1)"
readonly requirements environment

if [ ! -f "$environment/complete" ]; then
  if ! command -v micromamba >/dev/null 2>&1; then
    echo "The Python tests and linters take their libraries from conda-forge, with micromamba, which is not on the PATH." >&2
    echo "Install micromamba, then run this again. \`make test\` and \`make wheel\` do not need it." >&2
    exit 1
  fi
  echo "Installing the Python tools into $environment (once)" >&2
  rm -rf "$environment"
  micromamba create --quiet --yes --no-pyc --prefix "$environment" --override-channels --channel conda-forge --file "$requirements" >&2
  touch "$environment/complete"
fi
PATH="$environment/bin:$PATH" exec "$@"
