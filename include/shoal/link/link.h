#ifndef SHOAL_LINK_LINK_H
#define SHOAL_LINK_LINK_H

#include "shoal/model/world.h"

/* The way to the vehicles: orders go out, reports come in. Each kind begins its own struct with
 * struct link. No call may block.
 *
 * The mission receives everything up to a time before it sends or changes anything at that time.
 * It opens an epoch for each vehicle that it believes to be waiting and in contact. Vehicles dock
 * and charge without being told, and the link reports that. */
struct link {
	const struct link_ops *ops;
};

struct message {
	double heard_h; /* never less than the message before */
	bool truth;     /* for the record of what really happened, and not for the mission to know */
	struct report report;
};

struct link_ops {
	/* The next message heard by `until_h`. It is folded before the next call. */
	bool (*receive)(struct link *link, double until_h, struct message *message);

	/* Called once the decision is on disk and folded. */
	void (*send)(struct link *link, const struct order *order, double now_h);

	/* Called once the change is folded. */
	void (*change)(struct link *link, const struct change *change, double now_h);

	void (*close)(struct link *link);

	/* A simulated link: when it next has something to do, or INFINITY. */
	double (*next_h)(struct link *link);

	/* A live link: the mission's time, which never goes back; and one descriptor that is readable
	 * when there is work. receive() is also called at least every LINK_TICK_S. */
	double (*clock_h)(struct link *link);
	int (*descriptor)(struct link *link);

	/* A live link, before the mission stops: receive() then gives what was held back, and no more.
	 */
	void (*wind_up)(struct link *link);
};

#define LINK_TICK_S 0.1

/* Where the journal ends: time 0, just now, for a new mission. */
struct link_start {
	const struct world *belief; /* the mission's own; it stays valid and up to date */
	double time_h;
	double unix_s;
	double started_unix_s; /* of the journal's header: tells this mission's orders from another's */
};

/* The simulated sea. It copies `world` as its truth, and borrows that world's scenario. Its
 * messages are a pure function of these and of the orders and changes, with their times, however
 * the calls to receive() are spaced: `resume` feeds it the journal to get its state back. An
 * uncertain scenario needs `keeps_truth`, which adds the truth messages; without it each report is
 * instant and exact. */
struct link *sim_open(const struct world *world, double now_h, bool keeps_truth);

/* Both begin by reporting contact lost with every vehicle, until they know where it is. */
struct link *lines_open(const struct link_start *start, struct error *error);
struct link *moos_open(const struct link_start *start, struct error *error);

#endif
