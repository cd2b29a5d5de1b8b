#include "shoal/plan/savings/preview.h"

#include "shoal/base/memory.h"

#include <math.h>
#include <string.h>

enum {
	MOST_EPOCHS = 1000, /* rivals get twice as many, so that they last the span that the best set */
};

struct flight {
	const struct preview *preview;
	struct state state;
	struct route *routes;
	double end_h;
	struct foresight foresight;
};

static double overflow_kbytes(const struct state_place *node, double at_h)
{
	return node->level_kbytes + node->rate_kbytes_per_h * (at_h - node->as_of_h) -
	       state_level_kbytes(node, at_h);
}

/* Counts what befalls a node from its last visit, or the start of the span, to a given time. */
static void count_neglect(struct flight *flight, const struct state_place *node, double until_h)
{
	const double from_h = fmax(node->as_of_h, flight->preview->state->now_h);

	until_h = fmin(until_h, flight->end_h);
	if (node->out_of_service || until_h <= from_h)
		return;
	flight->foresight.lost_kbytes += overflow_kbytes(node, until_h) - overflow_kbytes(node, from_h);
	flight->foresight.late_node_h +=
	    fmax(0, until_h - fmax(from_h, node->visited_h + node->revisit_h));
}

static void make_move(struct flight *flight, vehicle_id vehicle, struct move move)
{
	struct state *state = &flight->state;
	struct route *route = &flight->routes[vehicle];

	if (route->count > 0 && route->stops[0] == move.place)
		memmove(route->stops, route->stops + 1, --route->count * sizeof *route->stops);
	if (move.place == PLACE_HOLD) {
		state_hold(state, vehicle, move.hold_h);
		return;
	}
	const struct state_place before = state->places[move.place];
	const double taken_kbytes = state_send(state, vehicle, move.place);
	const double arrival_h = state->vehicles[vehicle].ready_h;
	if (move.place >= state->depot_count)
		count_neglect(flight, &before, arrival_h);
	if (arrival_h <= flight->end_h)
		flight->foresight.collected_kbytes += taken_kbytes;
}

static void note_stop(struct stops *stops, place_id place)
{
	if (place != PLACE_HOLD && stops->count < ORDER_STOPS)
		stops->places[stops->count++] = place;
}

static void fly_on(struct flight *flight, struct route sorties[])
{
	const struct preview *preview = flight->preview;
	struct state *state = &flight->state;
	const int most_epochs = sorties ? MOST_EPOCHS : 2 * MOST_EPOCHS;
	bool *is_awaited = NEW_ARRAY(bool, state->vehicle_count);

	for (vehicle_id id = 0; sorties && id < state->vehicle_count; id++)
		is_awaited[id] = id != preview->vehicle && pilot_is_home(state, id);
	for (int epoch = 0;; epoch++) {
		const vehicle_id id = state_next_vehicle(state);

		if (id == NO_VEHICLE || state->vehicles[id].ready_h >= flight->end_h)
			break;
		state->now_h = state->vehicles[id].ready_h;
		if (epoch == most_epochs) {
			flight->end_h = state->now_h;
		} else if (state->vehicles[id].must_charge) {
			state_charge(state, id);
		} else {
			const struct move move = pilot_steer(preview->pilot, state, id, &flight->routes[id]);

			if (sorties && is_awaited[id])
				sorties[id] = flight->routes[id];
			is_awaited[id] = false;
			if (id == preview->vehicle)
				note_stop(&flight->foresight.then, move.place);
			make_move(flight, id, move);
		}
	}
	free(is_awaited);
}

struct foresight preview_foresee(const struct preview *preview, struct move move,
                                 struct route sorties[])
{
	const struct state *start = preview->state;
	struct flight flight = {
	    .preview = preview,
	    .routes = CLONE_ARRAY(preview->routes, start->vehicle_count),
	    .end_h = start->now_h + preview->span_h,
	};
	const struct route *rest = &flight.routes[preview->vehicle];

	state_clone(&flight.state, start);
	make_move(&flight, preview->vehicle, move);
	fly_on(&flight, sorties);
	for (place_id node = start->depot_count; node < start->place_count; node++)
		count_neglect(&flight, &flight.state.places[node], flight.end_h);
	for (int i = 0; !pilot_is_home(&flight.state, preview->vehicle) && i < rest->count; i++)
		note_stop(&flight.foresight.then, rest->stops[i]);
	flight.foresight.span_h = flight.end_h - start->now_h;
	state_free(&flight.state);
	free(flight.routes);
	return flight.foresight;
}
