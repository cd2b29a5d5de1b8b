/* Decisions, modes, alarms and forks, through the commands that a script has. */

#include "shoal/base/system.h"
#include "shoal/base/units.h"
#include "shoal/journal/summary.h"
#include "support/running.h"

#include <math.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

static struct running running;

#define CTL(status, part, ...) EXPECT_SHOAL(status, part, "ctl", running.journal.text, __VA_ARGS__)
#define FOLD running_fold(&running)

START_TEST(a_command_decides_only_its_own_epoch_and_only_safely)
{
	RUNNING_START(&running, "--mode=manual");
	CTL(1, "has not come yet", "accept", "1");
	CTL(1, "recommendation is now", "accept", "0", "d27");
	CTL(0, "auv1 to n3", "override", "0", "n3", "--reason", "whales \033[2J");
	ck_assert_int_eq(FOLD->decision.source, SOURCE_OVERRIDDEN);
	ck_assert_str_eq(FOLD->decided_why, "whales \033[2J");
	ck_assert_double_gt(FOLD->decision.score_cost, 0);

	CTL(1, "already decided", "accept", "0");
	CTL(1, "auv1 is there or on its way", "override", "1", "n3");
	CTL(1, "did you mean \"n3\"", "override", "1", "N3");
	CTL(2, "not an epoch", "accept", "next");
	CTL(2, "did you mean \"accept\"", "acept", "1");
	CTL(0, "holds for 1h30", "hold", "1", "90m", "wait", "for", "the", "tide");
	CTL(0, "accepted", "accept", "2");
	ck_assert_double_eq(FOLD->time_h, 0);
	CTL(0, "\\x1b[2J", "note", "\033[2J");
	running_stop(&running);
	CTL(1, "not running", "status");
}
END_TEST

START_TEST(status_is_json_with_the_fixed_names)
{
	RUNNING_START(&running, "--mode=manual");
	WAIT_UNTIL(FOLD->stage == STAGE_PROPOSED);

	struct outcome outcome = RUN_SHOAL("ctl", running.journal.text, "status", "--json");
	json_t *status = json_loads(outcome.out.bytes, 0, NULL);
	const char *mode, *vehicle;
	int epoch, pid;
	double time_h;

	ck_assert_int_eq(json_unpack(status, "{si sf ss si s{ss}}", "epoch", &epoch, "time_h", &time_h,
	                             "mode", &mode, "pid", &pid, "decision", "vehicle", &vehicle),
	                 0);
	ck_assert(epoch == 0 && time_h == 0 && pid == client_status(running.client)->pid);
	ck_assert_str_eq(mode, "manual");
	ck_assert_str_eq(vehicle, "auv1");
	json_decref(status);
	outcome_free(&outcome);

	outcome = RUN("jq", "-r", ".type", running.journal.text);
	ck_assert_str_has(outcome.out.bytes, "header\n");
	ck_assert_str_has(outcome.out.bytes, "proposal\n");
	outcome_free(&outcome);
	running_stop(&running);
}
END_TEST

START_TEST(timed_mode_applies_after_its_countdown)
{
	RUNNING_START(&running, "--mode=timed", "--countdown=0.05");
	WAIT_UNTIL(FOLD->tally.automatic >= 2);
	ck_assert_str_eq(FOLD->decided_why, "the countdown ran out");
	running_stop(&running);
}
END_TEST

START_TEST(a_touch_stops_the_countdown)
{
	RUNNING_START(&running, "--mode=timed", "--countdown=1h");
	WAIT_UNTIL(FOLD->stage == STAGE_PROPOSED);
	ck_assert(ASK(running.client, "note", "counting"));
	ck_assert_double_le(client_status(running.client)->countdown_s, 3600);
	ck_assert(ASK(running.client, "touch", "0"));
	ck_assert(isnan(client_status(running.client)->countdown_s));
	running_stop(&running);
}
END_TEST

START_TEST(a_mission_left_alone_goes_to_auto_if_told_to)
{
	RUNNING_START(&running, "--unattended=0.1");
	WAIT_UNTIL(FOLD->tally.automatic > 0);
	ck_assert_int_eq(FOLD->mode, MODE_AUTO);
	running_stop(&running);
}
END_TEST

START_TEST(a_change_of_policy_refreshes_the_open_proposal)
{
	RUNNING_START(&running, "--horizon=3");
	WAIT_UNTIL(FOLD->stage == STAGE_PROPOSED);
	CTL(0, "rollout", "policy", "rollout");
	WAIT_UNTIL(FOLD->proposal.revision == 1);
	ck_assert(FOLD->epoch == 0 && FOLD->proposal.policy == POLICY_ROLLOUT);
	running_stop(&running);
}
END_TEST

static bool lapsed(void)
{
	const struct record *record;

	recording_refresh(running.recording, -1);
	while ((record = recording_step(running.recording)))
		if (record->type == RECORD_LAPSE)
			return true;
	return false;
}

START_TEST(with_a_running_clock_an_unanswered_vehicle_flies_on_by_itself)
{
	RUNNING_START(&running, "--clock-runs", "--paused");
	for (int epoch = 0; epoch < 4; epoch++)
		CTL(0, "accepted", "accept", format_exact(epoch).text);
	CTL(0, "", "speed", "max");
	CTL(0, "", "continue");
	WAIT_UNTIL(lapsed());
	CTL(0, "paused", "pause");
	ck_assert_int_eq(FOLD->belief.stranded, 0);
	ck_assert_int_eq(FOLD->tally.automatic, 0);
	running_stop(&running);
}
END_TEST

START_TEST(with_a_running_clock_a_stale_proposal_is_refreshed)
{
	RUNNING_START(&running, "--clock-runs");
	WAIT_UNTIL(FOLD->proposal.revision > 0);
	ck_assert(FOLD->epoch == 0 && FOLD->planned_h > 0);
	running_stop(&running);
}
END_TEST

static const struct alarm *vehicle_down(void)
{
	return alarms_find(&FOLD->alarms, ALARM_VEHICLE_DOWN, 1, NO_PLACE);
}

static bool file_has(const char *path, const char *part)
{
	struct text text = {0};
	const bool has =
	    read_file(path, 1 << 20, &text, &(struct error){""}) && strstr(text.bytes, part);

	text_free(&text);
	return has;
}

START_TEST(an_alarm_is_notified_and_listed_until_cleared_and_acknowledged)
{
	const struct path notify = scratch_write("notify me.sh", "#!/bin/sh\ncat >>\"$HOME/alarms\"\n");

	chmod(notify.text, 0700);
	RUNNING_START(&running, "--notify", notify.text, "--alarm-after=0");
	WAIT_UNTIL(file_has(scratch_path("alarms").text, "\"kind\":\"decision_waiting\""));
	CTL(0, "auv2 taken out of action", "fail", "auv2");
	WAIT_UNTIL(file_has(scratch_path("alarms").text, "\"message\":\"auv2 has failed\""));

	const struct label id = format_exact(vehicle_down()->id);
	CTL(0, "shelved", "shelve", id.text, "2h");
	ck_assert(alarm_is_shelved(vehicle_down(), 1));
	CTL(0, "unshelved", "shelve", id.text, "0");
	CTL(0, "back in service", "restore", "auv2");
	ck_assert(!vehicle_down()->standing);
	CTL(0, "acknowledged", "ack", id.text);
	ck_assert_ptr_null(vehicle_down());
	CTL(0, "1 alarm acknowledged", "ack", "all");
	ck_assert(FOLD->alarms.count == 1 && FOLD->alarms.items[0].acknowledged);
	running_stop(&running);
}
END_TEST

START_TEST(the_operator_changes_the_deployment)
{
	RUNNING_START(&running, "--mode=manual");
	CTL(0, "new added", "add-node", "new", "-3", "4.5", "rate_bps=7");
	CTL(1, "taken", "add-node", "n1", "0", "0");
	CTL(2, "unknown key", "add-node", "other", "0", "0", "rate=7");
	CTL(0, "auv1 to new", "override", "0", "new");
	CTL(1, "on its way", "move-node", "new", "1", "1");
	CTL(0, "n2 moved", "move-node", "n2", "200", "200");
	CTL(1, "out of range", "override", "1", "n2");
	CTL(0, "set to 1", "docks", "d27", "1");
	CTL(1, "0 to 2 docks", "docks", "d27", "3");
	CTL(0, "auv2 recalled", "recall", "auv2");
	WAIT_UNTIL(FOLD->deciding == 2);
	ck_assert_ptr_nonnull(alarms_find(&FOLD->alarms, ALARM_RECALLED, 1, NO_PLACE));
	ck_assert_double_eq(FOLD->scenario->places[FOLD->scenario->place_count - 1].rate_bps, 7);
	running_stop(&running);
}
END_TEST

START_TEST(sigterm_stops_a_mission_tidily_and_resume_finds_the_same_decision)
{
	RUNNING_START(&running, "--mode=manual");
	CTL(0, "accepted", "accept", "0");
	WAIT_UNTIL(FOLD->stage == STAGE_PROPOSED);
	kill(client_status(running.client)->pid, SIGTERM);
	WAIT_UNTIL(client_poll(running.client) == CLIENT_CLOSED);
	ck_assert(FOLD->stopped);
	running_disconnect(&running);

	EXPECT_SHOAL(0, "", "resume", running.journal.text, "--detach");
	running_connect(&running);
	ck_assert(FOLD->epoch == 1 && FOLD->stage == STAGE_PROPOSED && FOLD->proposal.revision == 0);
	running_stop(&running);
}
END_TEST

static struct summary summary_of(const char *journal)
{
	struct error error;
	struct recording *recording = recording_open(journal, &error);

	ck_assert_ok(recording, error);
	recording_seek_time(recording, INFINITY);

	const struct summary summary =
	    summary_at(recording_fold(recording), recording_extent(recording)->end_h);
	recording_close(recording);
	return summary;
}

START_TEST(a_fork_differs_from_its_parent_only_by_what_was_changed)
{
	const char *scenario = _i == 0 ? "etc/paper-1.cfg" : "etc/rough-sea.cfg";
	const struct path parent = scratch_path("parent.jsonl"), same = scratch_path("same.jsonl");
	const struct path other = scratch_path("other.jsonl");

	EXPECT_SHOAL(0, "", "simulate", scenario, "--policy=greedy", "--hours=50", "--journal",
	             parent.text);
	EXPECT_SHOAL(0, "ITS PARENT", "fork", parent.text, "--epoch=9", "--journal", same.text,
	             "--finish");
	ck_assert_double_eq(summary_of(same.text).totals.collected_kbytes,
	                    summary_of(parent.text).totals.collected_kbytes);
	EXPECT_SHOAL(0, "parent.jsonl", "fork", parent.text, "--epoch=2", "--journal", other.text,
	             "--choose=hold", "--finish");
	ck_assert_int_eq(summary_of(other.text).tally.overridden, 1);
	ck_assert_double_ne(summary_of(other.text).totals.collected_kbytes,
	                    summary_of(parent.text).totals.collected_kbytes);
	EXPECT_SHOAL(0, "ok", "verify", other.text, "--recompute");

	running.journal = scratch_path("mission.jsonl");
	EXPECT_SHOAL(1, "no epoch 999", "fork", parent.text, "--epoch=999", "--journal",
	             running.journal.text);
	EXPECT_SHOAL(0, "", "fork", parent.text, "--epoch=3", "--journal", running.journal.text,
	             "--detach");
	running_connect(&running);
	ck_assert(FOLD->epoch == 3 && FOLD->mode == MODE_MANUAL && FOLD->parent.epoch == 3);
	CTL(0, "ITS PARENT", "status");
	running_stop(&running);
}
END_TEST

START_TEST(a_fork_has_what_was_changed_while_its_decision_was_open)
{
	const struct path fork = scratch_path("fork.jsonl");

	RUNNING_START(&running, "--mode=manual");
	CTL(0, "accepted", "accept", "0");
	CTL(0, "added", "add-node", "new", "18", "9");
	CTL(0, "accepted", "accept", "1");
	CTL(0, "out of action", "fail", "auv4");
	running_stop(&running);
	EXPECT_SHOAL(0, "1 time after epoch 1", "fork", running.journal.text, "--epoch=1", "--journal",
	             fork.text, "--choose=new", "--finish", "--hours=2");
	ck_assert_int_eq(summary_of(fork.text).tally.overridden, 1);
	EXPECT_SHOAL(1, "already 2 h", "resume", fork.text, "--hours=1", "--detach");
}
END_TEST

START_TEST(a_console_that_has_stopped_reading_is_no_attendance)
{
	RUNNING_START(&running, "--unattended=1");

	struct client *suspended =
	    client_connect(running.journal.text, ROLE_OPERATOR, &(struct error){""});
	ck_assert_ptr_nonnull(suspended);
	WAIT_UNTIL(FOLD->mode == MODE_AUTO);
	client_close(suspended);
	running_stop(&running);
}
END_TEST

static bool answers(const char *journal)
{
	struct client *client = client_connect(journal, ROLE_SCRIPT, &(struct error){""});
	const bool connected = client != NULL;

	client_close(client);
	return connected;
}

START_TEST(a_mission_follows_its_journal_and_stops_without_it)
{
	const struct path moved = scratch_path("elsewhere/moved.jsonl");
	const struct path notify = scratch_write("notify me.sh", "#!/bin/sh\ncat >>\"$HOME/$1\"\n");
	char command[1100];

	chmod(notify.text, 0700);
	STRING_FORMAT(command, "%s alarms", notify.text);
	RUNNING_START(&running, "--notify", command);
	ck_assert(mkdir(scratch_path("elsewhere").text, 0700) == 0 &&
	          rename(running.journal.text, moved.text) == 0);
	WAIT_UNTIL(answers(moved.text));
	EXPECT_SHOAL(0, "moved.jsonl", "list");

	unlink(moved.text);
	WAIT_UNTIL(client_poll(running.client) == CLIENT_CLOSED);
	WAIT_UNTIL(file_has(scratch_path("alarms").text, "the journal was removed"));
	running_disconnect(&running);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, a_fork_has_what_was_changed_while_its_decision_was_open);
	tcase_add_test(tests, a_console_that_has_stopped_reading_is_no_attendance);
	tcase_add_test(tests, a_mission_follows_its_journal_and_stops_without_it);
	tcase_add_test(tests, a_command_decides_only_its_own_epoch_and_only_safely);
	tcase_add_test(tests, status_is_json_with_the_fixed_names);
	tcase_add_test(tests, timed_mode_applies_after_its_countdown);
	tcase_add_test(tests, a_touch_stops_the_countdown);
	tcase_add_test(tests, a_mission_left_alone_goes_to_auto_if_told_to);
	tcase_add_test(tests, a_change_of_policy_refreshes_the_open_proposal);
	tcase_add_test(tests, with_a_running_clock_an_unanswered_vehicle_flies_on_by_itself);
	tcase_add_test(tests, with_a_running_clock_a_stale_proposal_is_refreshed);
	tcase_add_test(tests, an_alarm_is_notified_and_listed_until_cleared_and_acknowledged);
	tcase_add_test(tests, the_operator_changes_the_deployment);
	tcase_add_test(tests, sigterm_stops_a_mission_tidily_and_resume_finds_the_same_decision);
	tcase_add_loop_test(tests, a_fork_differs_from_its_parent_only_by_what_was_changed, 0, 2);
}
