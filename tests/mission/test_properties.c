/* What must hold for any scenario, any policy and any operator. */

#include "shoal/base/memory.h"
#include "shoal/journal/snapshot.h"
#include "shoal/mission/audit.h"
#include "shoal/model/present.h"
#include "support/field.h"
#include "support/flight.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <math.h>
#include <unistd.h>

enum {
	QUIRKS = 8,
	POLICIES = 4,
	EPOCHS = 100,
};

static struct scenario *scenario_for(int seed)
{
	struct scenario *scenario = field_random(seed);

	scenario->planner.policy = (enum policy)(seed / QUIRKS % POLICIES);
	scenario->planner.horizon = 4;
	scenario->planner.effort = 20;
	return scenario;
}

static void roughen(struct scenario *scenario)
{
	scenario->sea.travel_noise_pct = 15;
	scenario->sea.energy_noise_pct = 10;
	scenario->sea.reading_noise_pct = 5;
	scenario->sea.rates_known = false;
	scenario->acoustic.present = true;
	scenario->acoustic.loss_pct = 30;
}

static void check_every_vehicle_can_get_home(const struct world *world, double now_h)
{
	const struct scenario *scenario = world->scenario;

	for (vehicle_id id = 0; id < scenario->vehicle_count; id++) {
		const struct vehicle_status vehicle = present_vehicle(world, id, now_h);
		const struct position bound_for = scenario->places[vehicle.place].position;
		const double home_km =
		    scenario_distance_km(scenario, vehicle.place, present_nearest_depot(world, bound_for));
		const double reserve_km =
		    vehicle_range_km(&scenario->vehicles[id]) * scenario->vehicles[id].reserve_pct / 100;

		if (vehicle.activity == ACTIVITY_TRAVEL || home_km > 0)
			ck_assert_double_ge(vehicle.battery_km - vehicle.left_km - home_km, reserve_km - 1e-6);
	}
}

static void check_data_is_conserved(const struct world *world, double now_h)
{
	const struct totals totals = present_totals(world, now_h);

	ck_assert_double_eq_tol(totals.generated_kbytes,
	                        totals.buffered_kbytes + totals.aboard_kbytes +
	                            totals.delivered_kbytes + totals.lost_kbytes + totals.sunk_kbytes,
	                        1e-6 + 1e-9 * totals.generated_kbytes);
	ck_assert_int_eq(totals.stranded, 0);
}

static void check_nothing_is_overbooked(const struct world *world)
{
	const struct scenario *scenario = world->scenario;

	for (place_id place = 0; place < scenario->place_count; place++) {
		const bool is_depot = scenario_is_depot(scenario, place);
		int users = 0;

		for (vehicle_id id = 0; id < scenario->vehicle_count; id++)
			users += world->vehicles[id].place == place &&
			         (!is_depot || world->vehicles[id].activity == ACTIVITY_CHARGE);
		ck_assert_int_le(users, is_depot ? scenario->places[place].docks : 1);
	}
}

static void check_replay_reaches(const struct fold *live, const char *journal)
{
	struct error error;
	struct recording *recording = recording_open(journal, &error);
	struct audit audit = {.threads = 2};
	json_t *expected = snapshot_take(live);

	ck_assert_ok(recording, error);
	ck_assert_ok(audit_run(&audit, recording, journal, &error), error);
	ck_assert_int_eq(recording_fold(recording)->seq, live->seq);
	ck_assert(snapshot_matches(recording_fold(recording), expected));
	recording_seek(recording, 0);
	recording_seek_time(recording, INFINITY);
	ck_assert(snapshot_matches(recording_fold(recording), expected));
	json_decref(expected);
	recording_close(recording);
}

START_TEST(a_mission_keeps_its_promises_whatever_the_operator_chooses)
{
	struct scenario *scenario = scenario_for(_i);
	const struct path journal = scratch_path("mission.jsonl");
	struct flight flight = {.random = {_i}, .override_pct = 40};
	const struct fold *fold = &flight.mission.fold;
	const int most_at_an_instant = 3 * scenario->vehicle_count * scenario->place_count;
	double last_h = 0;
	struct error error;

	flight_begin(&flight, scenario, journal.text);
	for (int at_this_instant = 0; fold->epoch < EPOCHS;) {
		ck_assert(flight_propose(&flight));
		flight_decide(&flight);
		check_every_vehicle_can_get_home(&fold->belief, fold->time_h);
		check_data_is_conserved(&fold->belief, fold->time_h);
		check_nothing_is_overbooked(&fold->belief);
		at_this_instant = fold->time_h > last_h ? 0 : at_this_instant + 1;
		ck_assert_int_le(at_this_instant, most_at_an_instant);
		last_h = fold->time_h;
	}
	ck_assert_double_gt(last_h, 0);
	ck_assert_ok(mission_flush(&flight.mission, WRITE_ONLY, &error), error);
	check_replay_reaches(fold, journal.text);
	flight_end(&flight);
	scenario_free(scenario);
}
END_TEST

START_TEST(failures_and_changes_replay_and_lose_no_count)
{
	struct scenario *scenario = scenario_for(_i * 3);
	const struct path journal = scratch_path("mission.jsonl");
	struct flight flight = {.random = {_i}, .override_pct = 20, .change_pct = 30};
	const struct fold *fold = &flight.mission.fold;
	struct error error;

	if (_i % 2)
		roughen(scenario);
	flight_begin(&flight, scenario, journal.text);
	while (fold->epoch < EPOCHS && flight_propose(&flight)) {
		flight_decide(&flight);
		check_data_is_conserved(fold_outcome(fold), fold->time_h);
	}
	ck_assert_ok(mission_flush(&flight.mission, WRITE_ONLY, &error), error);
	check_replay_reaches(fold, journal.text);
	flight_end(&flight);
	scenario_free(scenario);
}
END_TEST

static void check_same_outcome(const struct fold *a, const struct fold *b)
{
	const struct totals first = present_totals(fold_outcome(a), a->time_h);
	const struct totals second = present_totals(fold_outcome(b), b->time_h);

	ck_assert_int_eq(a->epoch, b->epoch);
	ck_assert_double_eq(a->time_h, b->time_h);
	ck_assert_double_eq(first.collected_kbytes, second.collected_kbytes);
	ck_assert_double_eq(first.travelled_km, second.travelled_km);
}

START_TEST(a_mission_cut_anywhere_and_resumed_ends_as_an_unbroken_one)
{
	struct scenario *scenario = scenario_for(_i * 5);
	const struct path whole = scratch_path("whole.jsonl"), broken = scratch_path("broken.jsonl");
	struct flight unbroken = {0}, resumed = {0};
	struct random random = {_i};

	if (_i % 2)
		roughen(scenario);
	flight_begin(&unbroken, scenario, whole.text);
	flight_fly_to(&unbroken, EPOCHS / 2);

	flight_begin(&resumed, scenario, broken.text);
	const off_t header_bytes = writer_flushed_bytes(resumed.mission.writer);
	for (int epoch = 5; epoch < EPOCHS / 2; epoch += 5) {
		flight_fly_to(&resumed, epoch);
		const off_t bytes = writer_flushed_bytes(resumed.mission.writer) +
		                    (off_t)writer_pending_bytes(resumed.mission.writer);
		flight_end(&resumed);
		ck_assert_int_eq(
		    truncate(broken.text, (off_t)fmax(header_bytes, bytes - random_below(&random, 5000))),
		    0);
		flight_resume(&resumed, broken.text);
	}
	flight_fly_to(&resumed, EPOCHS / 2);

	check_same_outcome(&unbroken.mission.fold, &resumed.mission.fold);
	flight_end(&unbroken);
	flight_end(&resumed);
	scenario_free(scenario);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_mission_keeps_its_promises_whatever_the_operator_chooses, 0,
	                    QUIRKS * POLICIES);
	tcase_add_loop_test(tests, failures_and_changes_replay_and_lose_no_count, 0, 12);
	tcase_add_loop_test(tests, a_mission_cut_anywhere_and_resumed_ends_as_an_unbroken_one, 0, 8);
}
