#ifndef SHOAL_MISSION_ORDERS_H
#define SHOAL_MISSION_ORDERS_H

#include "shoal/model/proposal.h"
#include "shoal/model/state.h"

bool route_equals(const struct route *a, const struct route *b);

/* Whether the vehicle may go there. The error says why not. */
bool order_check_place(const struct state *state, const struct scenario *scenario,
                       vehicle_id vehicle, place_id place, struct error *error);

/* Gives an order as many of the foreseen stops as its battery allows, and its safe depot. */
void order_add_fallback(struct order *order, const struct state *state,
                        const struct stops *foreseen);

#endif
