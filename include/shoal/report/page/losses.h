#ifndef SHOAL_REPORT_PAGE_LOSSES_H
#define SHOAL_REPORT_PAGE_LOSSES_H

#include "shoal/report/walk.h"

/* Books each node's overflow to the circumstances in which it happened. */

enum {
	SLICES = 240,
	FILL_ABSENT = -1, /* out of service, or not yet added */
	FILL_OVERFLOWED = 101,
};

/* Less than half a byte is a rounding error. */
#define LEAST_LOSS_KBYTES 0.0005

/* Where several hold, the first counts. */
enum cause {
	CAUSE_RANGE,
	CAUSE_RATE,
	CAUSE_STORAGE,
	CAUSE_FAILURE,
	CAUSE_CONTACT,
	CAUSE_DOCKED,
	CAUSE_IDLE,
	CAUSE_BUSY,
	CAUSE_COUNT,
};

struct node_story {
	struct place_status status; /* when it was last brought up to date */
	double lost_kbytes[CAUSE_COUNT];
	double longest_gap_h;
	signed char peak_fill[SLICES]; /* in percent, or one of the two above */

	enum cause cause; /* that holds now */
	bool out_of_range;
	bool left_behind, has_burst; /* at its last visit, and since */
};

struct losses {
	struct node_story *places; /* depots have only a status */
	int place_count;
	double lost_kbytes[CAUSE_COUNT];
	double fleet_h[CAUSE_COUNT]; /* how long a cause held for the whole fleet */

	enum cause fleet_cause;
	double fleet_since_h;
};

/* Call this after each step of a walk that pauses at the end of each slice. */
void losses_follow(struct losses *losses, const struct walk *walk, int slice);

/* The nodes, by falling loss and then by falling peak fill. The caller frees them. */
place_id *losses_rank(const struct losses *losses, const struct scenario *scenario);

#endif
