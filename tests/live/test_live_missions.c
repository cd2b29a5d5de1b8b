/* Whole missions, with the real program, over each live link. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "support/moosdb.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/shore.h"
#include "support/suite.h"

#include <jansson.h>
#include <signal.h>
#include <unistd.h>

#define FIELD                                                                                      \
	"revisit_h = 1; patience_h = 1000; planner = { policy = \"greedy\"; };\n"                      \
	"defaults = { vehicle = { start = \"pier\"; speed_mps = 2; endurance_h = 0.1;"                 \
	" recharge_h = 0.02; storage_kbytes = 100; }; node = { buffer_kbytes = 9; rate_bps = 90; }; "  \
	"};\n"                                                                                         \
	"depots = ({ name = \"pier\"; x_km = 0; y_km = 0; docks = 1; });\n"                            \
	"nodes = ({ name = \"a\"; x_km = 0.15; y_km = 0; }, { name = \"b\"; x_km = 0; y_km = 0.15; }," \
	" { name = \"c\"; x_km = -0.15; y_km = 0; }, { name = \"d\"; x_km = 0; y_km = -0.15; });\n"

#define BRIDGED_FLEET "vehicles = ({ name = \"auv1\"; }, { name = \"auv2\"; });\n"

static struct path journal;

static void expect_success(struct outcome outcome)
{
	ck_assert_msg(outcome.status == 0, "%s%s", outcome.out.bytes, outcome.err.bytes);
	outcome_free(&outcome);
}

static void start(const char *scenario)
{
	journal = scratch_path("live.jsonl");
	expect_success(RUN_SHOAL("run", scratch_write("live.cfg", scenario).text, "--journal",
	                         journal.text, "--mode", "auto", "--detach"));
}

/* The whole records so far. */
static json_t *read_records(void)
{
	struct text text = {0};
	struct error error;
	json_t *records = json_array();

	ck_assert_ok(read_file(journal.text, 1 << 28, &text, &error), error);
	for (char *rest = text.bytes, *line; (line = strsep(&rest, "\n")) && rest;)
		json_array_append_new(records, json_loads(line, 0, NULL));
	text_free(&text);
	return records;
}

static bool has(const json_t *record, const char *key, const char *value)
{
	const char *found = json_string_value(json_object_get(record, key));

	return found && strcmp(found, value) == 0;
}

/* By their text, which is quick enough to do again and again. */
static int count_reports(const char *kind, const char *vehicle)
{
	struct text text = {0};
	struct error error;
	char kind_field[64], vehicle_field[64] = "";
	int count = 0;

	STRING_FORMAT(kind_field, "\"kind\":\"%s\"", kind);
	if (vehicle)
		STRING_FORMAT(vehicle_field, "\"vehicle\":\"%s\"", vehicle);
	ck_assert_ok(read_file(journal.text, 1 << 28, &text, &error), error);
	for (char *rest = text.bytes, *line; (line = strsep(&rest, "\n")) && rest;)
		count += strstr(line, kind_field) && strstr(line, vehicle_field) &&
		         strstr(line, "\"type\":\"report\"");
	text_free(&text);
	return count;
}

static void fly_more_legs(const char *vehicle, int legs)
{
	const int goal = count_reports("arrive", vehicle) + legs;

	WAIT_UNTIL(count_reports("arrive", vehicle) >= goal);
}

static bool resumes(void)
{
	struct outcome outcome = RUN_SHOAL("resume", journal.text, "--detach");
	const bool resumed = outcome.status == 0;

	outcome_free(&outcome);
	return resumed;
}

static void kill_and_resume(void)
{
	struct outcome outcome = RUN_SHOAL("ctl", journal.text, "status", "--json");
	json_t *status = json_loads(outcome.out.bytes, 0, NULL);
	const pid_t pid = (pid_t)json_integer_value(json_object_get(status, "pid"));

	ck_assert_int_gt(pid, 1);
	kill(pid, SIGKILL);
	json_decref(status);
	outcome_free(&outcome);
	WAIT_UNTIL(resumes());
}

/* Each departure follows an order of its own, and is ended by an arrival at its place. */
static void assert_flown_once(const char *vehicle)
{
	json_t *records = read_records(), *record;
	const char *bound_for = NULL;
	json_int_t last_order = NO_ORDER;
	size_t index;

	json_array_foreach(records, index, record) {
		if (!has(record, "type", "report") || !has(record, "vehicle", vehicle))
			continue;
		if (has(record, "kind", "depart") && !json_object_get(record, "order")) {
			/* A leg that was held up for too long is cut short. */
			ck_assert_msg(bound_for && has(record, "place", "pier"), "line %zu", index + 1);
			bound_for = "pier";
		} else if (has(record, "kind", "depart")) {
			const json_int_t order = json_integer_value(json_object_get(record, "order"));

			ck_assert_msg(!bound_for && order > last_order, "line %zu", index + 1);
			last_order = order;
			bound_for = json_string_value(json_object_get(record, "place"));
		} else if (has(record, "kind", "arrive")) {
			ck_assert_msg(bound_for && has(record, "place", bound_for), "line %zu", index + 1);
			bound_for = NULL;
		}
	}
	json_decref(records);
}

static void stop_and_verify(void)
{
	expect_success(RUN_SHOAL("ctl", journal.text, "stop"));
	expect_success(RUN_SHOAL("verify", journal.text));
	assert_flown_once("auv1");
	assert_flown_once("auv2");
}

static pid_t bridge_pid(void)
{
	struct text text = {0};
	struct error error;

	ck_assert_ok(read_file(scratch_path("pid").text, 100, &text, &error), error);
	const pid_t pid = (pid_t)strtol(text.bytes, NULL, 10);
	text_free(&text);
	ck_assert_int_gt(pid, 1);
	return pid;
}

START_TEST(a_lines_mission_outlives_its_bridge_and_itself)
{
	char *bridge = realpath("contrib/bridge/bridge.py", NULL);
	char scenario[4096];

	STRING_FORMAT(scenario,
	              FIELD BRIDGED_FLEET "link = { kind = \"lines\"; command = [\"sh\", \"-c\","
	                                  " \"echo $$ >pid; exec python3 \\\"$0\\\" --warp 300\","
	                                  " \"%s\"]; };",
	              bridge);
	free(bridge);
	start(scenario);
	fly_more_legs("auv1", 3);

	kill(bridge_pid(), SIGKILL);
	WAIT_UNTIL(count_reports("link_up", NULL) >= 2);
	ck_assert_int_ge(count_reports("link_down", NULL), 1);
	fly_more_legs("auv1", 2);
	kill_and_resume();
	fly_more_legs("auv1", 2);
	fly_more_legs("auv2", 1);
	WAIT_UNTIL(count_reports("ready", NULL) > 0);

	struct outcome pause = RUN_SHOAL("ctl", journal.text, "pause");
	ck_assert_int_eq(pause.status, 1);
	outcome_free(&pause);
	stop_and_verify();
}
END_TEST

START_TEST(an_endless_line_is_refused_in_little_memory)
{
	const struct path scenario = scratch_write(
	    "live.cfg", FIELD BRIDGED_FLEET
	    "link = { kind = \"lines\"; silence_s = 600; command = [\"sh\", \"-c\", \"head -c "
	    "600000000 /dev/zero;"
	    " echo; echo '{\\\"type\\\":\\\"hello\\\",\\\"version\\\":1}'; while read -r line; do :; "
	    "done\"]; };");

	journal = scratch_path("live.jsonl");
	expect_success(RUN("sh", "-c", "ulimit -v 500000; ulimit -t 60; exec \"$@\"", "sh",
	                   "build/shoal", "run", scenario.text, "--journal", journal.text, "--threads",
	                   "1", "--detach"));
	WAIT_UNTIL(count_reports("link_up", NULL) == 1);
	ck_assert_int_eq(count_reports("rejected", NULL), 1);
	stop_and_verify();
}
END_TEST

START_TEST(a_moos_mission_outlives_an_absent_vehicle_a_moosdb_and_itself)
{
	static struct moosdb vehicles[2];
	char scenario[4096];

	for (int i = 0; i < COUNT_OF(vehicles); i++)
		moosdb_open(&vehicles[i], 100);
	STRING_FORMAT(scenario,
	              FIELD
	              "link = { kind = \"moos\"; }; vehicles = ({ name = \"auv1\"; moos = \"%s\"; },"
	              " { name = \"auv2\"; moos = \"%s\"; });",
	              vehicles[0].address, vehicles[1].address);
	moosdb_listen(&vehicles[0]);
	start(scenario);
	fly_more_legs("auv1", 1);
	ck_assert_int_eq(count_reports("contact_made", "auv2"), 0);

	moosdb_listen(&vehicles[1]);
	fly_more_legs("auv2", 1);
	moosdb_restart(&vehicles[0]);
	fly_more_legs("auv1", 2);
	ck_assert_int_ge(count_reports("contact_made", "auv1"), 2);
	kill_and_resume();
	fly_more_legs("auv1", 2);
	fly_more_legs("auv2", 1);
	WAIT_UNTIL(count_reports("ready", NULL) > 0);
	stop_and_verify();
	for (int i = 0; i < COUNT_OF(vehicles); i++)
		moosdb_close(&vehicles[i]);
}
END_TEST

START_TEST(the_heartbeat_goes_on_while_the_mission_is_stalled)
{
	static struct moosdb vehicles[SHORE_VEHICLES];
	struct shore shore;
	struct error error;

	shore_init(&shore, LINK_MOOS);
	for (int i = 0; i < SHORE_VEHICLES; i++) {
		moosdb_open(&vehicles[i], 10);
		STRING_COPY(shore.scenario->vehicles[i].moos, vehicles[i].address);
	}
	moosdb_listen(&vehicles[0]);

	const struct link_start link_start = shore_start(&shore);
	ck_assert_ok(shore.link = moos_open(&link_start, &error), error);
	WAIT_UNTIL(moosdb_look(&vehicles[0]).beats >= 3);
	SHORE_UNTIL(&shore, !shore.belief.vehicles[0].out_of_contact &&
	                        strstr(shore.latest[REPORT_CONTACT_LOST].text, "Connection refused"));
	ck_assert(shore.belief.vehicles[1].out_of_contact);
	shore_free(&shore);
	for (int i = 0; i < SHORE_VEHICLES; i++)
		moosdb_close(&vehicles[i]);
}
END_TEST

START_TEST(the_examples_pass_check)
{
	expect_success(RUN_SHOAL("check", "contrib/bridge/bridge.cfg"));
	expect_success(RUN_SHOAL("check", "contrib/moos/harbour.cfg"));
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, a_lines_mission_outlives_its_bridge_and_itself);
	tcase_add_test(tests, an_endless_line_is_refused_in_little_memory);
	tcase_add_test(tests, a_moos_mission_outlives_an_absent_vehicle_a_moosdb_and_itself);
	tcase_add_test(tests, the_heartbeat_goes_on_while_the_mission_is_stalled);
	tcase_add_test(tests, the_examples_pass_check);
}
