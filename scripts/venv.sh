#!/usr/bin/env bash
# Installs a requirements file into a Python environment in .cache, once, and prints its bin folder.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.cache/venv-$(cksum <"$1" | cut -d' ' -f1)
if [[ ! -e $venv/installed ]]; then
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check --requirement "$1" >&2
  touch "$venv/installed"
fi
echo "$venv/bin"
