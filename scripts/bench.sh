#!/usr/bin/env bash
# Times xrph beside its peers on the public masks, and prints the table of docs/performance.md.
# Needs Linux, Go, Python 3.11 and two idle cores.
#
#   XRPH_DATA=FOLDER scripts/bench.sh [peers|runs|scaling|hard|volumes|compare|recognition|bucket]...
set -euo pipefail

XRPH_DATA=$(realpath "${XRPH_DATA:?set it to the folder that holds data/, as docs/development.md describes}")
export XRPH_DATA CGO_ENABLED=0
cd "$(dirname "${BASH_SOURCE[0]}")/.."

python=$(scripts/venv.sh scripts/bench/requirements.txt)/python
go build -o .cache/bench/ ./cmd/xrph ./scripts/bench/probe
scratch=$(mktemp -d "$PWD/.cache/bench/run.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
"$python" scripts/bench/bench.py "$XRPH_DATA/data" .cache/bench "$scratch" "$@"
