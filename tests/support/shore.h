#ifndef TESTS_SUPPORT_SHORE_H
#define TESTS_SUPPORT_SHORE_H

#include "shoal/link/live/live.h"

/* The least of a mission, for a live link to report to. It aborts on a message that breaks the
 * link's promises. Its clocks are the test's to move. */

/* A field 1 km to the side: depots at two corners, nodes at the others, and one node far off.
 * Each vehicle flies 2 m/s, has a range of 7.2 km and charges in half an hour. */
enum shore_place {
	PIER,  /* 0, 0; one dock; where both vehicles start */
	BUOY,  /* -1, -1 */
	EAST,  /* 1, 0, and 20 m down */
	NORTH, /* 0, 1 */
	FAR,   /* 3, 0 */
};

enum {
	SHORE_VEHICLES = 2,
	REPORT_KINDS = REPORT_TRAFFIC + 1,
};

struct shore {
	struct scenario *scenario;
	struct world belief;
	struct link *link;
	double now_h, now_s, unix_s, started_unix_s;
	int epochs;
	int counts[REPORT_KINDS];
	struct report latest[REPORT_KINDS];
};

void shore_init(struct shore *shore, enum link_kind kind);
void shore_close_link(struct shore *shore);
void shore_free(struct shore *shore);

struct link_start shore_start(const struct shore *shore);

/* Moves every clock on by real seconds, and folds all that the link then has. */
void shore_pass(struct shore *shore, double seconds);

/* The same by the link's own clock, after waiting a tick for its descriptor. */
void shore_poll(struct shore *shore);

/* Decides, and sends if there is a link. A hold is for a minute. Returns the order's id. */
int shore_order(struct shore *shore, vehicle_id vehicle, place_id place, struct stops then);

/* Sends each vehicle that waits to the next of east, north, the pier and a hold. */
void shore_decide(struct shore *shore);

#define NO_STOPS ((struct stops){0})

#define SHORE_UNTIL(shore, condition) WAIT_UNTIL((shore_poll(shore), (condition)))

#endif
