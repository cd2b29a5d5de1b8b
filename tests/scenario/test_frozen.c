/* Scenarios must open for ever, as files and as the JSON in a journal. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/base/text.h"
#include "shoal/scenario/file.h"
#include "shoal/scenario/json.h"
#include "shoal/scenario/keys.h"
#include "support/scratch.h"
#include "support/suite.h"

static const char *const frozen[] = {"globe", "plane"};

static struct path frozen_path(int index, const char *extension)
{
	struct path path;

	STRING_FORMAT(path.text, "tests/data/scenarios/%s.%s", frozen[index], extension);
	return path;
}

/* A later version may add keys, but may change none. */
static void assert_holds(const json_t *found, json_t *expected, const char *name)
{
	if (json_is_object(expected)) {
		for (void *at = json_object_iter(expected); at; at = json_object_iter_next(expected, at))
			assert_holds(json_object_get(found, json_object_iter_key(at)),
			             json_object_iter_value(at), json_object_iter_key(at));
	} else if (json_is_array(expected)) {
		ck_assert_msg(json_array_size(found) == json_array_size(expected), "%s has another length",
		              name);
		for (size_t i = 0; i < json_array_size(expected); i++)
			assert_holds(json_array_get(found, i), json_array_get(expected, i), name);
	} else {
		ck_assert_msg(json_equal(found, expected), "%s has changed", name);
	}
}

static void assert_unchanged(struct scenario *scenario, json_t *expected)
{
	json_t *found = scenario_to_json(scenario);

	assert_holds(found, expected, "the scenario");
	json_decref(found);
	scenario_free(scenario);
}

START_TEST(it_reads_to_the_same_values)
{
	json_t *expected = json_load_file(frozen_path(_i, "json").text, 0, NULL);
	struct error error;

	ck_assert_ptr_nonnull(expected);
	struct scenario *from_file = scenario_read_file(frozen_path(_i, "cfg").text, &error);
	ck_assert_ok(from_file, error);
	assert_unchanged(from_file, expected);

	struct scenario *from_journal = scenario_from_json(expected, &error);
	ck_assert_ok(from_journal, error);
	assert_unchanged(from_journal, expected);
	json_decref(expected);
}
END_TEST

static void assert_used(const char *text, const struct key keys[])
{
	for (const struct key *key = keys; key->name; key++) {
		char indented[80], first[80];

		STRING_FORMAT(indented, " %s = ", key->name);
		STRING_FORMAT(first, "\n%s = ", key->name);
		ck_assert_msg(strstr(text, indented) || strstr(text, first),
		              "no frozen scenario uses %s; add one", key->name);
		if (key->keys)
			assert_used(text, key->keys);
	}
}

START_TEST(every_key_is_frozen)
{
	struct text all = {0};
	struct error error;

	for (int i = 0; i < COUNT_OF(frozen); i++) {
		struct text file = {0};

		ck_assert_ok(read_file(frozen_path(i, "cfg").text, 1 << 20, &file, &error), error);
		text_add_string(&all, text_string(&file));
		text_free(&file);
	}
	assert_used(text_string(&all), scenario_keys);
	text_free(&all);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, it_reads_to_the_same_values, 0, COUNT_OF(frozen));
	tcase_add_test(tests, every_key_is_frozen);
}
