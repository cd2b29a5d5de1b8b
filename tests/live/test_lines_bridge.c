/* The bridge as a process: how it is run, restarted and ended. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/shore.h"
#include "support/suite.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define HELLO "echo '{\"type\":\"hello\",\"version\":1}'; "
#define LISTEN "while read -r line; do :; done"

static struct shore shore;

static bool open_command(const char *const words[], int count, struct error *error)
{
	struct link_settings *settings = &shore.scenario->link;
	const struct link_start start = shore_start(&shore);

	settings->command = NEW_ARRAY(char *, count + 1);
	for (int i = 0; i < count; i++)
		settings->command[i] = memory_string(words[i]);
	settings->folder = memory_string(scratch_path(".").text);
	shore.link = lines_open(&start, error);
	return shore.link != NULL;
}

static void open_script(const char *script)
{
	const char *const words[] = {"sh", "-c", script, "sh", "$(two words); *"};
	struct error error;

	shore_init(&shore, LINK_LINES);
	ck_assert_ok(open_command(words, COUNT_OF(words), &error), error);
}

static bool file_has(const char *path, const char *part)
{
	struct text text = {0};
	const bool has =
	    read_file(path, 1 << 20, &text, &(struct error){0}) && strstr(text.bytes, part);

	text_free(&text);
	return has;
}

static int number_in(const char *name)
{
	struct text text = {0};
	struct error error;

	WAIT_UNTIL(file_has(scratch_path(name).text, "\n"));
	ck_assert_ok(read_file(scratch_path(name).text, 100, &text, &error), error);
	const int number = (int)strtol(text.bytes, NULL, 10);
	text_free(&text);
	return number;
}

static bool is_running(pid_t pid)
{
	char path[64];

	STRING_FORMAT(path, "/proc/%d/status", pid);
	return file_has(path, "State:") && !file_has(path, "(zombie)");
}

START_TEST(it_gets_its_arguments_and_folder_and_no_descriptors)
{
	const int secret = open("/dev/null", O_RDONLY);

	ck_assert_int_eq(dup2(secret, 77), 77);
	open_script("printf %s \"$1\" >argument; test -e /proc/$$/fd/77; echo $? >inherited; "
	            "head -n 1 >hello; " HELLO LISTEN);
	SHORE_UNTIL(&shore, shore.counts[REPORT_LINK_UP] == 1);
	ck_assert(file_has(scratch_path("argument").text, "$(two words); *"));
	ck_assert_int_eq(number_in("inherited"), 1);
	ck_assert(
	    file_has(scratch_path("hello").text, "{\"type\":\"hello\",\"version\":1,\"mission\":"));
	ck_assert(shore.belief.vehicles[0].out_of_contact);
	shore_free(&shore);
}
END_TEST

START_TEST(one_that_dies_is_restarted_and_its_last_words_kept)
{
	open_script(HELLO "if test -e ran; then " LISTEN "; fi; touch ran; "
	                  "printf '{\"type\":\"status\",\"vehicle\":\"auv1\",\"at\":\"pier\"}'; "
	                  "seq 50000 >&2; printf 'no modem\\n\\033[2Jon ttyS0\\n' >&2; exit 3");
	SHORE_UNTIL(&shore, shore.counts[REPORT_LINK_UP] == 2);
	ck_assert_int_eq(shore.counts[REPORT_CONTACT_MADE], 1);
	ck_assert(shore.belief.vehicles[0].out_of_contact && !shore.belief.link_down);
	ck_assert_str_has(shore.latest[REPORT_LINK_DOWN].text, "the bridge exited with status 3: ");
	ck_assert_str_has(shore.latest[REPORT_LINK_DOWN].text, "50000 no modem  [2Jon ttyS0");
	shore_free(&shore);
}
END_TEST

START_TEST(restarts_back_off)
{
	double pause_s = 0.25;

	open_script("echo $$ >&2; exit 1");
	for (int deaths = 1; deaths <= 10; deaths++) {
		WAIT_UNTIL((shore_pass(&shore, 0), shore.counts[REPORT_LINK_DOWN] == deaths));
		shore_pass(&shore, 0.9 * pause_s);
		ck_assert_int_eq(waitid(P_ALL, 0, &(siginfo_t){0}, WEXITED | WNOHANG | WNOWAIT), -1);
		shore_pass(&shore, 0.2 * pause_s);
		pause_s = fmin(2 * pause_s, 60);
	}
	shore_free(&shore);
}
END_TEST

static const struct {
	const char *script, *complaint;
} useless[] = {
    {"echo '{\"type\":\"hello\",\"version\":2}'; " LISTEN, "speaks version 2"},
    {HELLO "exec cat >/dev/null", "closed its standard output"},
    {HELLO "kill -TERM $$", "signal 15"},
};

START_TEST(one_that_is_of_no_use_is_dropped)
{
	open_script(useless[_i].script);
	SHORE_UNTIL(&shore, shore.belief.link_down);
	ck_assert_str_has(shore.belief.link_fault, useless[_i].complaint);
	shore_free(&shore);
}
END_TEST

START_TEST(one_that_never_says_hello_is_dropped)
{
	open_script(LISTEN);
	shore_pass(&shore, 200);
	ck_assert_str_has(shore.belief.link_fault, "never said hello");
	shore_free(&shore);
}
END_TEST

START_TEST(a_flood_leaves_the_mission_its_turn)
{
	open_script(HELLO "exec yes");
	SHORE_UNTIL(&shore, ((struct live *)shore.link)->rejected.count > 50000);
	ck_assert_str_has(shore.latest[REPORT_REJECTED].text, "not a JSON object");
	shore_free(&shore);
}
END_TEST

START_TEST(a_missing_program_stops_a_new_mission_but_not_an_old_one)
{
	struct error error;

	shore_init(&shore, LINK_LINES);
	shore.now_h = _i;
	if (open_command((const char *[]){"./no-such-bridge"}, 1, &error)) {
		SHORE_UNTIL(&shore, shore.belief.link_down);
		STRING_COPY(error.message, shore.belief.link_fault);
	}
	ck_assert_int_eq(shore.link != NULL, _i);
	ck_assert_str_has(error.message, "cannot run the bridge ./no-such-bridge: No such file");
	shore_free(&shore);
}
END_TEST

START_TEST(closing_ends_it_and_its_children)
{
	open_script("trap '' TERM HUP; tail -f /dev/null & echo $! >child; echo $$ >self; wait");
	const pid_t child = number_in("child"), self = number_in("self");

	ck_assert(is_running(child) && is_running(self));
	shore_free(&shore);
	WAIT_UNTIL(!is_running(child) && !is_running(self));
}
END_TEST

START_TEST(it_does_not_outlive_a_mission_that_is_killed)
{
	const pid_t mission = fork();

	if (mission == 0) {
		open_script("echo $$ >self; exec tail -f /dev/null");
		pause();
	}
	const pid_t self = number_in("self");
	ck_assert(is_running(self));
	kill(mission, SIGKILL);
	waitpid(mission, NULL, 0);
	WAIT_UNTIL(!is_running(self));
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, it_gets_its_arguments_and_folder_and_no_descriptors);
	tcase_add_test(tests, one_that_dies_is_restarted_and_its_last_words_kept);
	tcase_add_test(tests, restarts_back_off);
	tcase_add_loop_test(tests, one_that_is_of_no_use_is_dropped, 0, COUNT_OF(useless));
	tcase_add_test(tests, one_that_never_says_hello_is_dropped);
	tcase_add_test(tests, a_flood_leaves_the_mission_its_turn);
	tcase_add_loop_test(tests, a_missing_program_stops_a_new_mission_but_not_an_old_one, 0, 2);
	tcase_add_test(tests, closing_ends_it_and_its_children);
	tcase_add_test(tests, it_does_not_outlive_a_mission_that_is_killed);
}
