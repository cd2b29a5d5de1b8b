#ifndef SHOAL_MISSION_EPOCHS_H
#define SHOAL_MISSION_EPOCHS_H

#include "shoal/mission/mission.h"
#include "shoal/plan/planner.h"

/* The steps of Algorithm 1, for the server and the batch simulation alike:
 * listen, find who is next, open the epoch, (plan,) propose, decide. */

/* Moves the clock on to `until_h`, and takes in what the link has heard by then. */
void mission_listen(struct mission *mission, double until_h);
void mission_hear(struct mission *mission, const struct message *message);

/* The same for a simulated clock, which could leap over a buffer's overflow to the visit that ends
 * it. This stops short there, and raises the alarm. */
void mission_run_sea(struct mission *mission, double until_h, double waited_s);

/* Whether the vehicle is there to be given an order. */
bool mission_can_order(const struct mission *mission, vehicle_id vehicle);

/* Whose epoch is open or else next, or NO_VEHICLE if nobody is ready. */
vehicle_id mission_next_vehicle(const struct mission *mission);

/* Opens the vehicle's epoch, or opens it again. Returns false if it was the single action
 * "charge", which is over at once. */
bool mission_open_epoch(struct mission *mission, vehicle_id vehicle);

/* Records the proposal for the open epoch, and frees it. */
void mission_propose(struct mission *mission, struct proposal *proposal);

/* Plans the open epoch on this thread, and records the proposal. */
void mission_plan(struct mission *mission, struct planner *planner, bool thorough);

/* Closes the open epoch without a decision, once its vehicle cannot be ordered. */
void mission_lapse(struct mission *mission);

struct choice {
	place_id place;  /* or PLACE_HOLD */
	double hold_h;   /* 0 for the proposal's */
	const char *who; /* NULL if the mission decides by itself */
	const char *why; /* may be NULL */
};

/* The recommendation, as the mission's own choice. */
struct choice mission_recommendation(const struct mission *mission);

/* Checks the choice against the latest reports, records it, and only then sends the order. */
bool mission_decide(struct mission *mission, struct choice choice, enum durability durability,
                    struct error *error);

/* Records an operator's change and tells the link. Nothing may be using the chart. */
bool mission_change(struct mission *mission, const struct change *change, const char *who,
                    struct error *error);

#endif
