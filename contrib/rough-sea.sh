#!/bin/sh
# Measures the figures that shoal-benchmarks(7) gives for a rough sea, on the paper's five layouts.
# usage: rough-sea.sh [safety] [loss] [predictor] [packets]      (default: all four)
set -eu
export LC_ALL=C

shoal=${SHOAL:-shoal}
etc=$(dirname "$0")/../etc
seeds=${SEEDS:-1}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The mean of the fields' rates is 11.04 bit/s.
common_rate='learn_rates = false; assumed_rate_bps = 11.04;'

# Writes the five scenarios. Arguments: more keys for `sea`, the packet loss, the events.
lay_out() {
	for layout in 1 2 3 4 5; do
		cat "$etc/paper-$layout.cfg" - >"$work/$layout.cfg" <<-END
			sea = { travel_noise_pct = 15; energy_noise_pct = 10; reading_noise_pct = 5;
			        rates_known = false; $1 };
			acoustic = { range_km = 15; bitrate_bps = 80; loss_pct = $2; };
			events = ( $3 );
		END
	done
}

# One node's rate rises 2.5-fold, a vehicle fails for good, and the network is out for 12 h.
mishaps() {
	echo "{ at_h = 70; node = \"$1\"; rate_bps = $2; }, { at_h = 130; fail = \"auv2\"; }," \
		"{ at_h = 200; outage_h = 12; }"
}

# Flies the scenarios and prints one row. Arguments: its name, then flags for `sweep`.
measure() {
	name=$1
	shift
	"$shoal" sweep "$work"/[1-5].cfg --hours 312 --runs --format csv --output "$work/runs.csv" "$@"
	awk -F, -v name="$name" '
	NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
	{
		lost = $column["lost_pct"]
		sum += lost
		if (lost > worst) worst = lost
		late += $column["late_node_h"]
		stranded += $column["stranded"]
		runs++
	}
	END {
		printf "%-40s %5d %7.2f %7.2f %7.1f %8d\n", name, runs, sum / runs, worst, late / runs,
			stranded
	}' "$work/runs.csv"
	rm "$work/runs.csv"
}

safety() {
	for policy in fleet rollout greedy savings; do
		lay_out '' 10 ''
		measure "$policy" --policy "$policy" --effort 20 --seeds 50
		lay_out '' 10 "$(mishaps n1 75)"
		measure "$policy, mishaps" --policy "$policy" --effort 20 --seeds 4
	done
}

loss() {
	lay_out '' 10 ''
	measure 'fleet' --policy fleet --seeds "$seeds"
	lay_out '' 10 "$(mishaps n13 25)"
	measure 'fleet, mishaps, n13 rises' --policy fleet --seeds "$seeds"
	lay_out '' 10 "$(mishaps n1 75)"
	measure 'fleet, mishaps, n1 rises' --policy fleet --seeds "$seeds"
}

predictor() {
	for events in '' "$(mishaps n13 25)"; do
		lay_out '' 10 "$events"
		measure "predictor${events:+, mishaps}" --policy fleet --effort 1000 --seeds "$seeds"
		lay_out "$common_rate" 10 "$events"
		measure "one common rate${events:+, mishaps}" --policy fleet --effort 1000 --seeds "$seeds"
	done
}

packets() {
	for pct in 0 10 30 50 70 90 100; do
		lay_out '' "$pct" ''
		measure "$pct% of packets lost" --policy fleet --effort 1000 --seeds "$seeds"
	done
}

[ $# -gt 0 ] || set -- safety loss predictor packets
printf '%-40s %5s %7s %7s %7s %8s\n' '' runs 'lost %' worst 'late h' stranded
for part in "$@"; do
	case $part in
	safety) safety ;;
	loss) loss ;;
	predictor) predictor ;;
	packets) packets ;;
	*)
		echo "rough-sea.sh: there is no part \"$part\"; choose safety, loss, predictor or packets" >&2
		exit 2
		;;
	esac
done
