/* What must hold of the simulated sea on any field, whatever is decided. */

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/model/present.h"
#include "shoal/model/state.h"
#include "support/cruise.h"
#include "support/field.h"
#include "support/suite.h"

#include <math.h>

#define MISSION_H 150.0

static void add_events(struct scenario *scenario, struct random *random)
{
	for (int i = 0; i < 12; i++) {
		struct event event = {(i + random_unit(random)) * MISSION_H / 12,
		                      (enum event_kind)random_below(random, 4),
		                      NO_VEHICLE,
		                      NO_PLACE,
		                      random_between(random, 0, 50),
		                      random_between(random, 0, 20)};
		const int nodes = scenario->place_count - scenario->depot_count;

		if (event.kind == EVENT_RATE)
			event.place = scenario->depot_count + random_below(random, nodes);
		else if (event.kind != EVENT_OUTAGE && random_below(random, 2))
			event.vehicle = random_below(random, scenario->vehicle_count);
		else if (event.kind != EVENT_OUTAGE)
			event.place = random_below(random, scenario->place_count);
		cruise_add_event(scenario, event);
	}
}

static struct scenario *rough_field(int seed, bool events)
{
	struct scenario *scenario = field_random(seed);
	struct random random = random_stream(seed, 2, 0);

	scenario->sea.travel_noise_pct = random_between(&random, 0, 40);
	scenario->sea.energy_noise_pct = random_between(&random, 0, 40);
	scenario->sea.reading_noise_pct = random_between(&random, 0, 30);
	scenario->sea.rates_known = random_below(&random, 2);
	scenario->patience_h = random_between(&random, 0.02, 1);
	scenario->acoustic.present = random_below(&random, 4);
	scenario->acoustic.range_km = random_between(&random, 2, 30);
	scenario->acoustic.bitrate_bps = random_below(&random, 4) ? 80 : 1;
	scenario->acoustic.loss_pct = 25 * random_below(&random, 5);
	scenario->acoustic.retries = random_below(&random, 5);
	for (place_id node = scenario->depot_count; node < scenario->place_count; node += 2) {
		scenario->places[node].burst_kbytes = 20;
		scenario->places[node].burst_every_h = 15;
	}
	if (events)
		add_events(scenario, &random);
	return scenario;
}

static void change_at_random(struct cruise *cruise)
{
	const struct scenario *scenario = cruise->scenario;
	struct random *random = &cruise->random;
	struct change change = {(enum change_kind)random_below(random, CHANGE_MOVE_NODE + 1),
	                        NO_VEHICLE, NO_PLACE, random_below(random, 3),
	                        scenario->places[scenario->place_count - 1]};

	if (change.kind != CHANGE_ADD_NODE && random_below(random, 2))
		change.vehicle = random_below(random, scenario->vehicle_count);
	else if (change.kind != CHANGE_ADD_NODE)
		change.place = random_below(random, scenario->place_count);
	change.node.position.north += random_between(random, -0.2, 0.2);
	STRING_FORMAT(change.node.name, "added%d", scenario->place_count);
	cruise_change(cruise, change);
}

static void assert_docks_not_overbooked(const struct world *truth)
{
	for (vehicle_id id = 0; id < truth->scenario->vehicle_count; id++) {
		const struct vehicle_status *vehicle = &truth->vehicles[id];

		if (vehicle->activity != ACTIVITY_CHARGE)
			continue;
		ck_assert(present_depot_works(truth, vehicle->place));
		ck_assert_int_lt(vehicle->dock, truth->places[vehicle->place].docks);
		for (const struct vehicle_status *other = truth->vehicles; other < vehicle; other++)
			ck_assert(other->activity != ACTIVITY_CHARGE || other->place != vehicle->place ||
			          other->dock != vehicle->dock);
	}
}

static void assert_sound(const struct cruise *cruise)
{
	const struct totals totals = present_totals(cruise_truth(cruise), cruise->now_h);

	ck_assert_int_eq(totals.stranded, 0);
	ck_assert_double_eq_tol(totals.generated_kbytes,
	                        totals.buffered_kbytes + totals.aboard_kbytes +
	                            totals.delivered_kbytes + totals.lost_kbytes + totals.sunk_kbytes,
	                        1e-6);
	assert_docks_not_overbooked(cruise_truth(cruise));
}

/* Decisions, silences and changes, in turn. */
static void fly_eventfully(struct cruise *cruise)
{
	while (cruise->now_h < MISSION_H) {
		cruise_fly(cruise, cruise->now_h + random_between(&cruise->random, 0, 6));
		if (random_below(&cruise->random, 4) == 0)
			cruise_wait(cruise, cruise->now_h + random_between(&cruise->random, 0, 6));
		change_at_random(cruise);
		assert_sound(cruise);
	}
}

START_TEST(nothing_is_stranded_lost_or_overbooked_in_a_rough_sea)
{
	for (int seed = 20 * _i; seed < 20 * _i + 20; seed++) {
		struct cruise cruise;

		cruise_open(&cruise, rough_field(seed, true));
		fly_eventfully(&cruise);
		cruise_close(&cruise);
	}
}
END_TEST

START_TEST(a_calm_sea_obeys_changes)
{
	for (int seed = 0; seed < 48; seed++) {
		struct cruise cruise;

		cruise_open(&cruise, field_random(seed));
		fly_eventfully(&cruise);
		ck_assert_int_eq(cruise_count(&cruise, true, REPORT_DEPART), 0);
		ck_assert_int_eq(cruise_count(&cruise, false, REPORT_CONTACT_LOST), 0);
		cruise_close(&cruise);
	}
}
END_TEST

static void assert_depot_in_range(const struct world *truth, const struct vehicle_status *vehicle)
{
	const struct scenario *scenario = truth->scenario;
	const place_id depot = present_nearest_depot(truth, vehicle->position);

	if (vehicle->activity != ACTIVITY_TRAVEL)
		ck_assert_double_ge(vehicle->battery_km + 1e-6,
		                    scenario_distance_km(scenario, vehicle->place, depot) *
		                        (1 + scenario->sea.energy_noise_pct / 100));
}

/* With a perfect link no order is late, so a refusal would be the planner's own mistake. */
START_TEST(the_planner_budgets_for_the_worst_case)
{
	for (int seed = 0; seed < 48; seed++) {
		struct scenario *scenario = rough_field(seed, false);
		struct cruise cruise;

		scenario->acoustic.present = false;
		cruise_open(&cruise, scenario);
		for (int hour = 1; hour < MISSION_H; hour += 3) {
			cruise_fly(&cruise, hour);
			for (vehicle_id id = 0; id < scenario->vehicle_count; id++) {
				const struct vehicle_status *believed = &cruise.belief.vehicles[id];

				assert_depot_in_range(&cruise.truth, &cruise.truth.vehicles[id]);
				ck_assert_double_le(believed->battery_km - believed->doubt_km,
				                    cruise.truth.vehicles[id].battery_km + 1e-6);
			}
		}
		ck_assert_int_eq(cruise.refusals, 0);
		cruise_close(&cruise);
	}
}
END_TEST

START_TEST(left_alone_every_vehicle_ends_at_a_depot_and_is_known_to_be_there)
{
	for (int seed = 0; seed < 48; seed++) {
		struct cruise cruise;

		cruise_open(&cruise, seed % 3 ? rough_field(seed, false) : field_random(seed));
		cruise_fly(&cruise, 50);
		cruise_wait(&cruise, 1000);
		ck_assert(isinf(cruise.link->ops->next_h(cruise.link)));
		for (vehicle_id id = 0; id < cruise.scenario->vehicle_count; id++) {
			const struct vehicle_status *believed = &cruise.belief.vehicles[id];

			ck_assert(scenario_is_depot(cruise.scenario, believed->place));
			ck_assert_int_eq(believed->place, cruise_truth(&cruise)->vehicles[id].place);
			ck_assert_int_eq(believed->activity, ACTIVITY_WAITING);
			ck_assert(!believed->out_of_contact);
		}
		cruise_close(&cruise);
	}
}
END_TEST

/* The belief's timeline in a calm sea, against the paper's transitions for the same choices. */
START_TEST(calm_times_equal_the_transitions_bit_for_bit)
{
	struct cruise cruise;
	struct state state;

	cruise_open(&cruise, field_random(_i));
	struct chart *chart = chart_new(cruise.scenario);
	enum ruling *rulings = NEW_ARRAY(enum ruling, cruise.scenario->place_count);
	cruise.scenario->patience_h = 1e6;
	state_build(&state, &cruise.belief, chart, 0);
	for (int epoch = 0; epoch < 200; epoch++) {
		const vehicle_id id = state_next_vehicle(&state);
		const struct vehicle_status *status = &cruise.belief.vehicles[id];
		struct order order = {.vehicle = id, .place = PLACE_HOLD, .hold_h = state.hold_h};

		state.now_h = state.vehicles[id].ready_h;
		cruise_wait(&cruise, state.now_h);
		ck_assert_double_eq(status->since_h, state.now_h);
		if (state.vehicles[id].must_charge) {
			state_charge(&state, id);
			ck_assert_double_eq(status->until_h, state.vehicles[id].ready_h);
			continue;
		}
		ck_assert_int_eq(status->activity, ACTIVITY_WAITING);
		ck_assert_double_eq(status->battery_km, state.vehicles[id].battery_km);
		ck_assert_double_eq_tol(status->load_kbytes, state.vehicles[id].load_kbytes, 1e-9);
		state_rule(&state, id, rulings);
		for (place_id place = 0, offered = 0; place < state.place_count; place++)
			if (rulings[place] == RULING_OFFERED && !random_below(&cruise.random, ++offered))
				order.place = place;
		if (order.place == PLACE_HOLD)
			state_hold(&state, id, order.hold_h);
		else
			state_send(&state, id, order.place);
		cruise_send(&cruise, order);
	}
	free(rulings);
	state_free(&state);
	chart_free(chart);
	cruise_close(&cruise);
}
END_TEST

static void assert_same_messages(const struct cruise *a, const struct cruise *b)
{
	ck_assert_int_eq(a->message_count, b->message_count);
	for (int i = 0; i < a->message_count; i++) {
		const struct message *left = &a->messages[i], *right = &b->messages[i];

		if (left->heard_h != right->heard_h || left->report.kind != right->report.kind ||
		    left->report.vehicle != right->report.vehicle ||
		    left->report.place != right->report.place)
			ck_abort_msg("message %d differs", i);
	}
}

START_TEST(messages_do_not_depend_on_how_they_are_fetched)
{
	struct cruise once, often;

	cruise_open(&once, rough_field(_i, true));
	cruise_open(&often, rough_field(_i, true));
	cruise_fly(&once, 40);
	cruise_fly(&often, 40);
	cruise_wait(&once, MISSION_H);
	for (int tenth = 401; tenth <= 10 * MISSION_H; tenth++)
		cruise_wait(&often, tenth / 10.0);
	assert_same_messages(&once, &often);
	cruise_close(&once);
	cruise_close(&often);
}
END_TEST

START_TEST(a_seed_gives_the_same_data_whatever_is_decided)
{
	struct cruise one, other;

	cruise_open(&one, rough_field(_i, true));
	cruise_open(&other, rough_field(_i, true));
	other.random.state++;
	cruise_fly(&one, MISSION_H);
	cruise_fly(&other, MISSION_H);
	ck_assert_int_gt(cruise_count(&one, true, REPORT_BURST), 0);
	ck_assert_double_eq_tol(present_totals(&one.truth, MISSION_H).generated_kbytes,
	                        present_totals(&other.truth, MISSION_H).generated_kbytes, 1e-6);
	cruise_close(&one);
	cruise_close(&other);
}
END_TEST

START_TEST(a_calm_sea_carries_on_from_any_world)
{
	struct cruise whole, forked;

	cruise_open(&whole, field_random(_i));
	cruise_open(&forked, field_random(_i));
	cruise_fly(&whole, 31);
	cruise_fly(&forked, 31);
	forked.link->ops->close(forked.link);
	forked.link = sim_open(&forked.belief, forked.now_h, false);
	cruise_fly(&whole, MISSION_H);
	cruise_fly(&forked, MISSION_H);
	assert_same_messages(&whole, &forked);
	cruise_close(&whole);
	cruise_close(&forked);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, nothing_is_stranded_lost_or_overbooked_in_a_rough_sea, 0, 8);
	tcase_add_test(tests, a_calm_sea_obeys_changes);
	tcase_add_test(tests, the_planner_budgets_for_the_worst_case);
	tcase_add_test(tests, left_alone_every_vehicle_ends_at_a_depot_and_is_known_to_be_there);
	tcase_add_loop_test(tests, calm_times_equal_the_transitions_bit_for_bit, 0, 24);
	tcase_add_loop_test(tests, messages_do_not_depend_on_how_they_are_fetched, 0, 8);
	tcase_add_loop_test(tests, a_seed_gives_the_same_data_whatever_is_decided, 0, 8);
	tcase_add_loop_test(tests, a_calm_sea_carries_on_from_any_world, 0, 16);
}
