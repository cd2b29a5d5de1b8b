#include "support/cruise.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/model/present.h"
#include "shoal/model/state.h"
#include "support/field.h"
#include "support/suite.h"

#include <math.h>

#define MOST_ORDERS_AN_INSTANT 1000

void cruise_open(struct cruise *cruise, struct scenario *scenario)
{
	*cruise = (struct cruise){
	    .scenario = scenario,
	    .keeps_truth = scenario_is_uncertain(scenario),
	    .random = random_stream((uint64_t)scenario->sea.seed, 1, 0),
	};
	world_init(&cruise->belief, scenario, WORLD_BELIEF);
	world_init(&cruise->truth, scenario, WORLD_TRUTH);
	cruise->link = sim_open(cruise_truth(cruise), 0, cruise->keeps_truth);
}

void cruise_close(struct cruise *cruise)
{
	cruise->link->ops->close(cruise->link);
	world_free(&cruise->belief);
	world_free(&cruise->truth);
	scenario_free(cruise->scenario);
	free(cruise->messages);
}

const struct world *cruise_truth(const struct cruise *cruise)
{
	return cruise->keeps_truth ? &cruise->truth : &cruise->belief;
}

void cruise_wait(struct cruise *cruise, double until_h)
{
	struct message message;
	struct error error;

	while (cruise->link->ops->receive(cruise->link, until_h, &message)) {
		ck_assert_ok(report_check(&message.report, cruise->scenario, &error), error);
		if (message.heard_h < cruise->now_h || message.heard_h > until_h ||
		    message.report.at_h > message.heard_h)
			ck_abort_msg("a message is out of its time at %g h", message.heard_h);
		cruise->now_h = message.heard_h;
		cruise->refusals += message.truth && strstr(message.report.text, "would not reach");
		world_apply(message.truth ? &cruise->truth : &cruise->belief, &message.report);
		APPEND(cruise->messages, cruise->message_count, message);
	}
	cruise->now_h = until_h;
}

void cruise_send(struct cruise *cruise, struct order order)
{
	order.id = cruise->epoch++;
	world_order(&cruise->belief, &order, cruise->now_h);
	world_order(&cruise->truth, &order, cruise->now_h);
	cruise->link->ops->send(cruise->link, &order, cruise->now_h);
	cruise_wait(cruise, cruise->now_h);
}

bool cruise_change(struct cruise *cruise, struct change change)
{
	struct scenario *scenario = cruise->scenario;
	struct error error;

	if (!world_allows(&cruise->belief, &change, &error))
		return false;
	if (change.kind == CHANGE_ADD_NODE) {
		RESIZE_ARRAY(scenario->places, scenario->place_count + 1);
		scenario->places[scenario->place_count++] = change.node;
		scenario_index(scenario);
	} else if (change.kind == CHANGE_MOVE_NODE) {
		scenario->places[change.place].position = change.node.position;
	}
	world_change(&cruise->belief, &change, cruise->now_h);
	world_change(&cruise->truth, &change, cruise->now_h);
	cruise->link->ops->change(cruise->link, &change, cruise->now_h);
	cruise_wait(cruise, cruise->now_h);
	return true;
}

static vehicle_id ready_vehicle(struct cruise *cruise)
{
	for (vehicle_id vehicle = 0; vehicle < cruise->scenario->vehicle_count; vehicle++) {
		struct vehicle_status *status = &cruise->belief.vehicles[vehicle];

		status->owes_epoch = false;
		if (status->activity == ACTIVITY_WAITING && !status->out_of_contact &&
		    !(status->recalled && present_depot_works(&cruise->belief, status->place)))
			return vehicle;
	}
	return NO_VEHICLE;
}

static struct order random_order(struct cruise *cruise, vehicle_id vehicle)
{
	const int place_count = cruise->scenario->place_count;
	struct chart *chart = chart_new(cruise->scenario);
	enum ruling *rulings = NEW_ARRAY(enum ruling, place_count);
	struct order order = {.vehicle = vehicle, .place = PLACE_HOLD};
	struct state state;
	int offered = 0;

	state_build(&state, &cruise->belief, chart, cruise->now_h);
	state_rule(&state, vehicle, rulings);
	for (place_id place = 0; place < place_count; place++)
		if (rulings[place] == RULING_OFFERED && random_below(&cruise->random, ++offered) == 0)
			order.place = place;
	order.hold_h = state.hold_h;
	order.safe_depot = random_below(&cruise->random, state.depot_count + 1) - 1;
	order.then.count = random_below(&cruise->random, ORDER_STOPS + 1);
	for (int i = 0; i < order.then.count; i++)
		order.then.places[i] = random_below(&cruise->random, place_count);
	state_free(&state);
	chart_free(chart);
	free(rulings);
	return order;
}

void cruise_fly(struct cruise *cruise, double until_h)
{
	for (int orders = 0; cruise->now_h < until_h;) {
		cruise_wait(cruise, cruise->now_h);

		const vehicle_id vehicle = ready_vehicle(cruise);
		const double next_h = fmin(until_h, cruise->link->ops->next_h(cruise->link));
		if (vehicle != NO_VEHICLE) {
			if (++orders > MOST_ORDERS_AN_INSTANT)
				ck_abort_msg("time stands still at %g h", cruise->now_h);
			cruise_send(cruise, random_order(cruise, vehicle));
		} else {
			orders = 0;
			cruise_wait(cruise, next_h);
		}
	}
}

int cruise_count(const struct cruise *cruise, bool truth, enum report_kind kind)
{
	int count = 0;

	for (int i = 0; i < cruise->message_count; i++)
		count += cruise->messages[i].truth == truth && cruise->messages[i].report.kind == kind;
	return count;
}

const struct message *cruise_last(const struct cruise *cruise, bool truth, enum report_kind kind)
{
	for (int i = cruise->message_count - 1; i >= 0; i--)
		if (cruise->messages[i].truth == truth && cruise->messages[i].report.kind == kind)
			return &cruise->messages[i];
	ck_abort_msg("there is no \"%s\" report", report_kind_names[kind]);
	abort();
}

struct scenario *cruise_line(int node_count, int vehicle_count)
{
	struct scenario *scenario = field_grid(node_count, vehicle_count, 1);

	ck_assert_int_eq(scenario->depot_count, 1);
	for (place_id place = 0; place < scenario->place_count; place++) {
		scenario->places[place].position = (struct position){10 * place, 0, 0};
		scenario->places[place].rate_bps = place > 0 ? 10 : 0;
	}
	for (vehicle_id vehicle = 0; vehicle < vehicle_count; vehicle++) {
		scenario->vehicles[vehicle].speed_mps = 10 / KMH_PER_MPS;
		scenario->vehicles[vehicle].endurance_h = 10;
		scenario->vehicles[vehicle].recharge_h = 10;
	}
	return scenario;
}

void cruise_add_event(struct scenario *scenario, struct event event)
{
	RESIZE_ARRAY(scenario->events, scenario->event_count + 1);
	scenario->events[scenario->event_count++] = event;
}
