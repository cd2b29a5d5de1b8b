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

void add_tests(TCase *tests)
{
	tcase_add_test(tests, every_double_survives);
}
