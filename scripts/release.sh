#!/usr/bin/env bash
# Builds a static xrph, and packs it with the docs and the sample into dist/.
#
#   scripts/release.sh [VERSION]            for this machine
#   GOOS=linux GOARCH=amd64 scripts/release.sh   for Flink's and Dataflow's workers
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

version=${1:-$(git describe --tags --always --dirty)}
name=xrph-$version-$(go env GOOS)-$(go env GOARCH)
rm -rf "dist/$name"
mkdir -p "dist/$name/testdata"
CGO_ENABLED=0 go build -ldflags "-s -w -X xrph/internal/runfolder.version=$version" -o "dist/$name/" ./cmd/xrph
cp -r README.md LICENSE docs "dist/$name/"
cp -r testdata/sample "dist/$name/testdata/"
tar -C dist -czf "dist/$name.tar.gz" "$name"
echo "dist/$name.tar.gz"
