#!/usr/bin/env bash
# Runs a command beside Beam's Flink job server, which has an embedded cluster and listens on
# loopback only. Needs a JDK (17) and Maven.
#
#   scripts/flink.sh              runs the sample on Flink, into out/flink
#   scripts/flink.sh COMMAND...   runs COMMAND with XRPH_FLINK=host:port, and exits as it does
#
# The jars, and the last server's log, are kept in .cache/flink.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
sources=$root/scripts/flink
cache=$root/.cache/flink
jars=$cache/jars-$(cksum <"$sources/pom.xml" | cut -d' ' -f1)
server=
command=

fail() {
  echo "flink.sh: $1" >&2
  exit 1
}

need() {
  command -v "$1" >/dev/null || fail "$1 is not installed: install $2"
}

fetch_jars() {
  [[ -d $jars ]] && return
  need mvn Maven
  echo "flink.sh: fetching Beam's Flink runner (once)" >&2
  mvn --batch-mode --quiet --file "$sources/pom.xml" dependency:copy-dependencies \
    -DoutputDirectory="$work/jars" >&2 || fail "Maven could not fetch the jars"
  [[ -d $jars ]] || mv "$work/jars" "$jars"
}

start_server() {
  # Flink's serializers reach into these packages.
  local package opens=()
  for package in lang util util.concurrent.atomic nio time; do
    opens+=("--add-opens=java.base/java.$package=ALL-UNNAMED")
  done
  # The heap is that of a stock task manager and job manager together.
  java "${opens[@]}" -Xmx1536m -XX:TieredStopAtLevel=1 -Djava.io.tmpdir="$work" -cp "$jars/*" \
    "$sources/JobServer.java" "$work/address" \
    --job-host 127.0.0.1 --job-port 0 --artifact-port 0 --expansion-port -1 \
    --artifacts-dir "$work/artifacts" --flink-master '[local]' --flink-conf-dir "$sources" \
    </dev/null >"$work/server.log" 2>&1 &
  server=$!
}

await_server() {
  local deadline=$((SECONDS + 180))
  until [[ -s $work/address ]]; do
    if ! kill -0 "$server" 2>/dev/null || ((SECONDS > deadline)); then
      tail -n 20 "$work/server.log" >&2
      fail "the job server did not start: see $cache/server.log"
    fi
    sleep 0.2
  done
}

stop() {
  [[ -z $command ]] || { kill "$command" && wait "$command"; } 2>/dev/null || true
  # The server holds nothing worth a slow shutdown: its files are all in $work.
  [[ -z $server ]] || { kill -KILL "$server" && wait "$server"; } 2>/dev/null || true
  [[ ! -f $work/server.log ]] || mv "$work/server.log" "$cache/server.log"
  rm -rf "$work"
}

need java "a JDK, version 17"
mkdir -p "$cache"
work=$(mktemp -d "$cache/run.XXXXXX")
trap stop EXIT
trap 'exit 130' INT
trap 'exit 143' TERM

fetch_jars
start_server
await_server
XRPH_FLINK=$(<"$work/address")
export XRPH_FLINK XRPH_FLINK_PID=$server

if (($# == 0)); then
  cd "$root"
  set -- go run ./cmd/xrph run testdata/sample/manifest.csv --out out/flink --overwrite \
    --runner flink --endpoint "$XRPH_FLINK" --environment_type LOOPBACK --parallelism 2
fi

# In the background, so that a signal to this script is handled at once; but with its own input and
# its own Ctrl-C, as in the foreground.
(trap - INT QUIT && exec "$@") <&0 &
command=$!
status=0
wait "$command" || status=$?
command=
exit "$status"
