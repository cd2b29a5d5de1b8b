#!/bin/sh
# Starts the three simulated vehicles of harbour.cfg, and stops them on Ctrl-C.
# Usage: launch.sh [TIME_WARP]
#
# MOOS-IvP's programs must be on the PATH. A MOOSDB obeys anyone who can reach it, on any of this
# machine's addresses; shoal-moos(7) shows how to keep it off the network.
set -eu
cd "$(dirname "$0")"

APPS='uSimMarineV22 pMarinePIDV22 pHelmIvP pNodeReporter'
export WARP="${1:-10}" NAME PORT

for app in MOOSDB $APPS; do
	command -v "$app" >/dev/null || {
		echo "launch.sh: $app is not on the PATH; add MOOS-IvP's bin folder to it" >&2
		exit 1
	}
done

started=
stop() {
	for pid in $started; do
		kill "$pid" 2>/dev/null || true
	done
}
trap stop EXIT
trap 'exit 0' INT TERM HUP

for number in 1 2 3; do
	NAME=auv$number PORT=900$number
	for app in MOOSDB $APPS; do
		"$app" vehicle.moos "$app" --moos_suicide_disable >/dev/null 2>&1 &
		started="$started $!"
	done
	echo "$NAME: MOOSDB on port $PORT, time warp $WARP"
done
wait
