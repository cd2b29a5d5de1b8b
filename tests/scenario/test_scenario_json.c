#include "shoal/scenario/file.h"
#include "shoal/scenario/json.h"
#include "support/suite.h"

#include <stdlib.h>

static struct scenario *through_json(const struct scenario *scenario)
{
	struct error error;
	json_t *json = scenario_to_json(scenario);
	char *line = json_dumps(json, JSON_COMPACT);
	json_t *again = json_loads(line, 0, NULL);
	struct scenario *copy = scenario_from_json(again, &error);

	ck_assert_ok(copy, error);
	json_decref(json);
	json_decref(again);
	free(line);
	return copy;
}

START_TEST(every_double_survives)
{
	struct scenario *demo = scenario_demo();

	demo->places[5].position.east = 0.1 + 0.2;
	demo->places[5].rate_bps = 1.0 / 3;
	demo->sea.seed = (1LL << 53) - 1;

	struct scenario *copy = through_json(demo);
	ck_assert_int_eq(copy->place_count, 28);
	ck_assert(copy->places[5].position.east == 0.1 + 0.2);
	ck_assert(copy->places[5].rate_bps == 1.0 / 3);
	ck_assert(copy->places[5].revisit_h == 36 && copy->places[5].priority == 1);
	ck_assert_int_eq(copy->sea.seed, demo->sea.seed);
	ck_assert(!copy->acoustic.present);
	scenario_free(demo);
	scenario_free(copy);
}
END_TEST

START_TEST(events_and_the_link_survive)
{
	struct error error;
	struct scenario *scenario = scenario_read_file("tests/fuzz/corpus/scenario/all.cfg", &error);

	ck_assert_ok(scenario, error);
	struct scenario *copy = through_json(scenario);
	ck_assert(copy->events[0].kind == EVENT_FAIL && copy->events[0].place == 0);
	ck_assert(copy->events[1].kind == EVENT_RATE && copy->events[1].place == 1);
	ck_assert(copy->events[2].kind == EVENT_OUTAGE && copy->events[2].outage_h == 1);
	ck_assert(copy->events[3].kind == EVENT_RESTORE && copy->events[3].vehicle == 0);
	ck_assert(copy->frame == FRAME_WGS84 && copy->places[0].position.east == -1);
	ck_assert(copy->acoustic.present && !copy->sea.rates_known);
	ck_assert_str_eq(copy->link.command[1], "-v");
	ck_assert_str_eq(copy->link.folder, "/");
	ck_assert_str_eq(copy->link.moos.client, "me");
	scenario_free(scenario);
	scenario_free(copy);
}
END_TEST

START_TEST(json_and_added_nodes_keep_the_rules_of_files)
{
	struct scenario *demo = scenario_demo();
	json_t *json = scenario_to_json(demo);
	struct place node = demo->places[demo->depot_count];
	struct error error;

	json_object_set_new(json, "revisit_h", json_integer(-1));
	ck_assert_ptr_null(scenario_from_json(json, &error));
	ck_assert_str_has(error.message, "revisit_h is -1");

	ck_assert_ok(scenario_check_node(demo, &node, &error), error);
	STRING_COPY(node.name, "auv1");
	ck_assert(!scenario_check_node(demo, &node, &error));
	ck_assert_str_has(error.message, "already the name of a vehicle");
	node.buffer_kbytes = 0;
	ck_assert(!scenario_check_node(demo, &node, &error));
	ck_assert_str_has(error.message, "buffer_kbytes is 0");
	json_decref(json);
	scenario_free(demo);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, events_and_the_link_survive);
	tcase_add_test(tests, json_and_added_nodes_keep_the_rules_of_files);
	tcase_add_test(tests, every_double_survives);
}
