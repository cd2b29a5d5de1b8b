#include "shoal/cli/starting.h"

#include "shoal/base/system.h"
#include "shoal/cli/consoles.h"
#include "shoal/cli/planning.h"
#include "shoal/mission/launch.h"
#include "shoal/mission/server/server.h"

#include <math.h>
#include <signal.h>
#include <unistd.h>

#define YEAR_S 31536000

const struct flag starting_flags[] = {
    FLAG("mode", FLAG_WORD, "MODE", "who decides (at first, manual)", .words = mode_names),
    FLAG("speed", FLAG_NUMBER, "X|max", "mission seconds in a real second (at first, 600)",
         .least = SLOWEST_SPEED, .most = FASTEST_SPEED, .infinity = "max"),
    FLAG("paused", FLAG_SWITCH, NULL, "start with the simulated clock paused"),
    FLAG("detach", FLAG_SWITCH, NULL, "open no console; print the journal's path"),
    FLAG("foreground", FLAG_SWITCH, NULL, "run the mission in this process, with no console"),
    FLAG("hours", FLAG_HOURS, "T|never", "stop at this mission time", .most = LONGEST_MISSION_H,
         .infinity = "never"),
    FLAG("countdown", FLAG_SECONDS, "SPAN", "how long timed mode waits (at first, 30s)",
         .most = YEAR_S),
    FLAG("unattended", FLAG_SECONDS, "SPAN|wait",
         "go from manual to auto once nobody has been attached this long (at first, wait)",
         .most = YEAR_S, .infinity = "wait"),
    FLAG("alarm-after", FLAG_SECONDS, "SPAN",
         "raise an alarm for a decision that waits this long (at first, 5m)", .most = YEAR_S),
    FLAG("clock-runs", FLAG_SWITCH, NULL, "let the simulated clock run on while a decision waits"),
    FLAG("clock-waits", FLAG_SWITCH, NULL, "make it wait, as it does at first"),
    FLAG("notify", FLAG_TEXT, "COMMAND",
         "run this for each alarm, with the alarm as JSON on its input"),
    FLAG("group", FLAG_TEXT, "NAME", "let the members of this group connect too"),
    {0},
};

bool starting_opens_console(const struct arguments *arguments)
{
	return !arguments_has(arguments, "detach") && !arguments_has(arguments, "foreground");
}

enum exit_status starting_check(const struct arguments *arguments, bool opens_console)
{
	const char *group_name = arguments_text(arguments, "group", "");
	struct text notify = {0};
	struct error error;
	gid_t group;

	if (arguments_has(arguments, "detach") && arguments_has(arguments, "foreground"))
		return cli_usage(arguments, "give --detach or --foreground, not both");
	if (arguments_has(arguments, "clock-runs") && arguments_has(arguments, "clock-waits"))
		return cli_usage(arguments, "give --clock-runs or --clock-waits, not both");

	signal(SIGXFSZ, SIG_IGN);
	const bool workable =
	    notifier_resolve(arguments_text(arguments, "notify", ""), &notify, &error) &&
	    (!*group_name || group_find(group_name, &group, &error)) &&
	    (!opens_console || consoles_can_open(arguments, &error));
	text_free(&notify);
	return workable ? EXIT_DONE : cli_fail(&error);
}

static bool has_any(const struct arguments *arguments, const char *const names[])
{
	for (; *names; names++)
		if (arguments_has(arguments, *names))
			return true;
	return false;
}

static struct record signed_record(const struct mission *mission, enum record_type type)
{
	struct record record = mission_record(mission, type);

	user_name(geteuid(), record.who, sizeof record.who);
	return record;
}

static void record_rules(const struct arguments *arguments, struct mission *mission)
{
	static const char *const names[] = {"hours",       "countdown",  "unattended",
	                                    "alarm-after", "clock-runs", "clock-waits",
	                                    "notify",      "group",      NULL};
	struct record record = signed_record(mission, RECORD_RULES);
	struct rules *rules = &record.rules;
	const bool ended = mission->fold.rules.end_h <= mission->now_h;
	struct text notify = {0};
	struct error ignored;

	if (!has_any(arguments, names) && !ended)
		return;
	*rules = mission->fold.rules;
	rules->end_h = arguments_number(arguments, "hours", ended ? INFINITY : rules->end_h);
	rules->countdown_s = arguments_number(arguments, "countdown", rules->countdown_s);
	rules->unattended_s = arguments_number(arguments, "unattended", rules->unattended_s);
	rules->waiting_s = arguments_number(arguments, "alarm-after", rules->waiting_s);
	rules->clock_runs = arguments_has(arguments, "clock-runs") ||
	                    (rules->clock_runs && !arguments_has(arguments, "clock-waits"));
	STRING_COPY(rules->group, arguments_text(arguments, "group", rules->group));
	if (arguments_has(arguments, "notify") &&
	    notifier_resolve(arguments_text(arguments, "notify", ""), &notify, &ignored))
		STRING_COPY(rules->notify, text_string(&notify));
	text_free(&notify);
	mission_log(mission, &record);
}

static void record_planner(const struct arguments *arguments, struct mission *mission)
{
	const struct planner_settings *old = &mission->fold.planner;
	struct record record = signed_record(mission, RECORD_POLICY);
	struct planner_settings *new = &record.planner;

	*new = *old;
	planning_apply_flags(arguments, new);
	if (new->policy != old->policy || new->horizon != old->horizon || new->effort != old->effort ||
	    new->discount != old->discount || new->loss_weight != old->loss_weight ||
	    new->revisit_weight != old->revisit_weight)
		mission_log(mission, &record);
}

bool starting_record_flags(const struct arguments *arguments, struct mission *mission,
                           struct error *error)
{
	const struct fold *fold = &mission->fold;
	const bool sets_pace = arguments_has(arguments, "speed") || arguments_has(arguments, "paused");
	const double seed = (double)fold->scenario->sea.seed;

	if (fold->live && sets_pace)
		return FAIL(error, "a live mission runs on its vehicles' clock: it has no pause or speed");
	if (arguments_number(arguments, "seed", seed) != seed)
		return FAIL(error,
		            "this mission's seed is %.0f, and its past rests on that; it cannot change",
		            seed);

	if (arguments_number(arguments, "hours", INFINITY) <= mission->now_h)
		return FAIL(error, "--hours is the mission time at which to stop, and it is already %.6g h",
		            mission->now_h);

	record_planner(arguments, mission);
	record_rules(arguments, mission);
	if (sets_pace) {
		struct record record = signed_record(mission, RECORD_CLOCK);

		record.pace = (struct pace){arguments_number(arguments, "speed", fold->pace.speed),
		                            arguments_has(arguments, "paused")};
		mission_log(mission, &record);
	}
	if (arguments_has(arguments, "mode")) {
		struct record record = signed_record(mission, RECORD_MODE);

		record.mode = (enum mode)arguments_int(arguments, "mode", 0);
		mission_log(mission, &record);
	}
	return mission_flush(mission, WRITE_AND_SYNC, error);
}

static void announce(const struct server_options *options, const struct error *warning)
{
	if (launch_announce(warning))
		return;
	if (warning->message[0])
		cli_warn(warning);
	print_line(stdout, "%s", options->journal);
	fflush(stdout);
}

enum exit_status starting_go(const struct arguments *arguments, const char *journal, bool *started)
{
	struct error error;

	if (arguments_has(arguments, "foreground")) {
		const struct server_options options = {journal, planning_threads(arguments), announce};
		const enum server_end end = server_run(&options, &error);

		*started = end != SERVER_NOT_STARTED;
		return end == SERVER_STOPPED ? EXIT_DONE : cli_fail(&error);
	}

	*started = launch_mission(journal, arguments_int(arguments, "threads", 0), &error);
	if (!*started)
		return cli_fail(&error);
	if (error.message[0])
		cli_warn(&error);
	if (starting_opens_console(arguments))
		return consoles_attach(arguments, journal);
	print_line(stdout, "%s", journal);
	return EXIT_DONE;
}
