#!/bin/sh
# Prints each row of Table 1 of Forero, Lapic, Wakayama and Zorzi (WUWNet 2014,
# doi:10.1145/2671490.2674583) with ours under it. `make reproduce` calls it.
set -eu
export LC_ALL=C

shoal=${SHOAL:-shoal}
etc=$(dirname "$0")/../etc

# Policy, H, gamma, lambda, theta; then the paper's duration, median time between epochs, MB lost
# and collected, kB/h lost and collected, and seconds for an epoch with their SD.
paper_rows() {
	cat <<'TABLE'
rollout  5 0.3225 2      1000 298.05 0.62 2.13 34.14  7.15 114.54 0.3565 0.3026
rollout  5 0.3225 2     10000 253.00 0.40 3.73 26.82 14.76 106.00 0.3778 0.2856
rollout  5 0.3225 2    100000 185.45 0.31 6.20 15.96 33.46  86.04 0.4048 0.2830
rollout  5 0.7675 2      1000 317.71 0.60 2.64 36.08  8.32 113.57 0.3001 0.2893
rollout  5 0.7675 2     10000 280.41 0.47 4.13 30.30 14.73 108.06 0.3309 0.2823
rollout  5 0.7675 2    100000 282.39 0.52 3.83 30.68 13.55 108.63 0.3131 0.2708
rollout 10 0.3225 1.05   1000 308.64 0.62 2.76 35.10  8.94 113.74 0.6087 0.5385
rollout 10 0.3225 1.05  10000 215.32 0.37 3.68 21.75 17.08 101.03 0.6935 0.5019
rollout 10 0.3225 1.05 100000 192.93 0.31 5.52 16.97 28.01  87.96 0.6724 0.5150
rollout 10 0.545 0.575   1000 315.00 0.55 2.45 35.77  7.76 113.57 0.5722 0.5331
rollout 10 0.545 0.575  10000 296.28 0.46 3.94 31.77 13.30 107.21 0.6108 0.5492
rollout 10 0.545 0.575 100000 285.30 0.48 4.14 30.44 14.53 106.69 0.5826 0.5322
rollout 10 0.99  6       1000 311.70 0.49 2.15 36.20  6.90 116.13 0.5432 0.5345
rollout 50 0.545 0.575   1000 311.89 0.52 2.52 35.78  8.09 114.73 2.5617 1.8525
rollout 50 0.545 0.575  10000 283.52 0.51 3.75 30.41 13.21 107.25 2.4552 1.7681
rollout 50 0.545 0.575 100000 261.65 0.40 4.02 27.60 15.35 105.46 2.5381 1.7483
rollout 50 0.7675 1.525  1000 327.58 0.56 2.22 37.49  6.78 114.45 2.3190 1.8005
rollout 50 0.7675 1.525 10000 329.49 0.59 3.69 36.40 11.21 110.47 2.3834 1.8334
rollout 50 0.7675 1.525 100000 320.26 0.57 4.37 34.29 13.65 107.07 2.3212 1.7903
rollout 50 0.7675 17     1000 306.35 0.52 1.76 35.36  5.74 115.44 2.6194 1.9480
greedy   - 0.99  0.575   1000 404.34 0.69 9.07 40.91 22.42 101.18 0.0039 0.0028
savings  - -     -          - 196.72 0.43 2.35 21.86 11.97 111.13 -      -
TABLE
}

# The means over the five layouts, as a line of headings and a line of figures.
our_row() {
	flags="--policy $1"
	[ "$2" = - ] || flags="$flags --horizon $2"
	[ "$3" = - ] || flags="$flags --discount $3 --loss-weight $4 --revisit-weight $5"
	# shellcheck disable=SC2086 # one word for each flag and value
	"$shoal" compare "$etc"/paper-[1-5].cfg --epochs 400 --format csv $flags
}

print_pair() {
	awk -F, -v row="$1" '
	function show(setting, source, f, ms, verdict) {
		printf "%-31s %-5s %6.1f %5.2f %5.2f %5.2f %6.2f %6.2f %15s%s\n", setting, source,
			f[6], f[7], f[8], f[9], f[10], f[11], ms, verdict
	}
	function off(i) { return 100 * (ours[i] / paper[i] - 1) }
	function within(i, pct) { return off(i) >= -pct && off(i) <= pct }
	NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
	{
		split(row, paper, " ")
		ours[6] = $column["duration_h"]
		ours[7] = $column["epoch_gap_median_h"]
		ours[8] = $column["lost_kbytes"] / 1000
		ours[9] = $column["collected_kbytes"] / 1000
		ours[10] = $column["lost_kbytes_per_h"]
		ours[11] = $column["collected_kbytes_per_h"]
		show(sprintf("%-7s %2s %6s %6s %6s", paper[1], paper[2], paper[3], paper[4], paper[5]),
			"paper", paper,
			paper[12] == "-" ? "-" : sprintf("%g (%g)", 1000 * paper[12], 1000 * paper[13]), "")
		show("", "ours", ours,
			sprintf("%.3f (%.3f)", $column["decision_ms_mean"], $column["decision_ms_sd"]),
			sprintf(" %+5.0f%% %+5.1f%% %s", off(10), off(11),
				within(10, 35) && within(11, 5) ? "reproduces" : "differs"))
	}'
}

cat <<'TEXT'
Ours is the mean of etc/paper-1..5.cfg over 400 epochs; the paper does not give its own layout.
A row reproduces if its rate of collection is within 5% of the paper's, and of loss within 35%.

                                             hours          MB          kB/h     planning ms off the paper
policy   H  gamma lambda  theta        total   gap  lost   got   lost    got       mean (SD)   lost    got
TEXT
paper_rows | while read -r row; do
	# shellcheck disable=SC2086 # one word for each column
	ours=$(our_row $row)
	printf '%s\n' "$ours" | print_pair "$row"
done
