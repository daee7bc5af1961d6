#!/usr/bin/env bash
# Times xrph on a generated OME-Zarr volume in an S3 emulator, beside zarr-python, and prints rows
# for the table of docs/performance.md. Needs Linux, Go, Python 3.11 and 6 GB of memory.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../../.."

python=$(scripts/venv.sh scripts/bench/ngff/requirements.txt)/python
go build -o .cache/bench/ ./cmd/xrph ./scripts/bench/probe ./scripts/bench/ngff/s3
"$python" scripts/bench/ngff/labels.py .cache/bench
