#!/bin/sh
# Runs a sweep through GNU parallel and prints its table. Run it again to resume.
#
#   contrib/cluster/parallel.sh RESULTS SCENARIO... [FLAGS OF shoal sweep]
#
# GNU parallel takes its own options from $PARALLEL. Other machines must see shoal and the
# scenarios at the same paths as this one:
#
#   PARALLEL='--sshlogin a,b,: --eta' contrib/cluster/parallel.sh out.jsonl site.cfg --seeds 100
set -eu

if [ $# -lt 2 ]; then
	echo "usage: $0 RESULTS SCENARIO... [FLAGS OF shoal sweep]" >&2
	exit 2
fi
shoal=${SHOAL:-shoal}
results=$1
shift

cases=$(mktemp)
trap 'rm -f "$cases"' EXIT
trap 'exit 1' HUP INT TERM

# With --results, only the cases that the file lacks are listed. Each prints one line.
"$shoal" sweep "$@" --results "$results" --list --output "$cases"
parallel <"$cases" >>"$results"
"$shoal" sweep "$@" --results "$results"
