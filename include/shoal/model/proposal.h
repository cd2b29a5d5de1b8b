#ifndef SHOAL_MODEL_PROPOSAL_H
#define SHOAL_MODEL_PROPOSAL_H

#include "shoal/model/order.h"

enum {
	ROUTE_STOPS = 128
};

/* The stops planned for a vehicle after its present destination; PLACE_HOLD may be among them.
 * Routes are all that a policy remembers from one decision to the next. */
struct route {
	int count;
	place_id stops[ROUTE_STOPS];
};

/* What a candidate's rollout came to, for the whole field. */
struct foresight {
	double span_h;
	double collected_kbytes, lost_kbytes, late_node_h;
	struct stops then; /* this vehicle's places after the candidate */
};

struct candidate {
	place_id place; /* or PLACE_HOLD */
	bool offered;   /* false if it is scored only in case the operator wants it */
	double takes_h; /* the travel or the hold */
	double reward, cost_to_go, score;
	struct foresight foresight;
};

struct proposal {
	int epoch;
	int revision; /* counts how often it went stale and was refreshed */
	vehicle_id vehicle;
	enum policy policy;
	bool brief; /* made for auto mode: offered candidates only, and at most the best 64 */
	double planning_ms;

	struct candidate *candidates; /* nodes in scenario order, then depots, then the hold */
	int candidate_count;
	int best;

	/* One for each vehicle, or NULL if the policy keeps none. The deciding vehicle's begins with
	 * the best candidate. */
	struct route *routes;
};

void proposal_free(struct proposal *proposal);

/* The candidate for a place, or NULL. */
const struct candidate *proposal_find(const struct proposal *proposal, place_id place);

/* Fills `order` with the candidates' indexes: the best first, then by falling score. */
void proposal_rank(const struct proposal *proposal, int order[]);

/* Drops all but the best `count` candidates. */
void proposal_trim(struct proposal *proposal, int count);

#endif
