#ifndef SHOAL_LINK_LINES_DIALOGUE_H
#define SHOAL_LINK_LINES_DIALOGUE_H

#include "shoal/link/lines/line.h"

/* The exchange with a bridge, as bytes in and bytes out. It knows nothing of processes. */

/* How far each vehicle's lines have got, to tell what is late or repeated. Times are Unix times. */
struct marks {
	double read_s, moved_s, fault_s;
	int order;
	int unanswered; /* orders sent, less acknowledgements */
	unsigned long checksums[LINE_FAULT + 1];
};

struct dialogue {
	struct live live;
	char mission[32];
	bool greeted;
	struct error objection; /* to the bridge's hello, which ends the dialogue */

	struct text in, out;
	size_t in_taken;
	bool skipping; /* the rest of a line that is too long */
	long long line_number;

	struct bridge_line line;
	int steps_left; /* in which to bring the belief into line with it */
	struct marks *marks;
	double *buffers_s; /* of each node's latest reading */
	struct allowance buffer_news;
};

/* dialogue.c */

bool dialogue_init(struct dialogue *dialogue, const struct live_ops *ops,
                   const struct link_start *start, struct error *error);
void dialogue_free(struct dialogue *dialogue);

/* Starts afresh with a new bridge, and says hello. */
void dialogue_begin(struct dialogue *dialogue);
void dialogue_hear(struct dialogue *dialogue, const char *bytes, size_t length);

/* These two suit struct live_ops. */
bool dialogue_listen(struct live *live);
void dialogue_transmit(struct live *live, const struct order *order);

/* admit.c: whether the line is news, and not late, repeated or impossible */
bool dialogue_admit(struct dialogue *dialogue, unsigned long checksum, struct error *why);

/* follow.c: takes what the line measured; then closes one gap between it and the belief */
void dialogue_read(struct dialogue *dialogue);
void dialogue_follow(struct dialogue *dialogue);

/* A place's turn among an order's stops, from `first` on, or -1. The safe depot comes last. */
int order_turn_of(const struct order *order, place_id place, int first);

#endif
