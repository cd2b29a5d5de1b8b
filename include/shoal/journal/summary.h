#ifndef SHOAL_JOURNAL_SUMMARY_H
#define SHOAL_JOURNAL_SUMMARY_H

#include "shoal/journal/fold.h"
#include "shoal/model/present.h"

/* A mission's outcome in figures. */
struct summary {
	enum policy policy;
	int epochs;
	double duration_h;
	struct totals totals;
	struct tally tally;
	double traffic_bits;
	int traffic_packets;
};

struct summary summary_at(const struct fold *fold, double time_h);

/* The object that `simulate --json` prints. */
json_t *summary_to_json(const struct summary *summary);

/* Lost as a percentage of generated. */
double totals_lost_pct(const struct totals *totals);

#endif
