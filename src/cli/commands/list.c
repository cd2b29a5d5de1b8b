#include "shoal/base/units.h"
#include "shoal/cli/command.h"
#include "shoal/cli/outcome.h"
#include "shoal/cli/standing.h"
#include "shoal/mission/registry.h"

static const struct flag flags[] = {
    FLAG("json", FLAG_SWITCH, NULL, "print an array of what 'ctl status --json' gives for each"),
    {0},
};

static void list_mission(const struct listed_mission *mission, json_t *array, int *rows)
{
	struct standing standing;
	struct error error;

	if (!mission->running) {
		error_set(&error, "%s: this mission has crashed; 'shoal resume' continues it",
		          mission->journal);
		cli_warn(&error);
		return;
	}
	if (!standing_ask(&standing, mission->journal, &error)) {
		cli_warn(&error);
		return;
	}
	if (array) {
		json_array_append_new(array, standing_to_json(&standing));
	} else {
		const struct fold *fold = recording_fold(standing.recording);

		if ((*rows)++ == 0)
			printf("%7s  %-14s %6s  %-6s  %8s  %s\n", "PID", "TIME", "EPOCH", "MODE", "CONSOLES",
			       "JOURNAL");
		print_line(stdout, "%7d  %-14s %6d  %-6s  %8d  %s", standing.status.pid,
		           format_mission_time(standing.status.time_h).text, fold->epoch,
		           mode_names[fold->mode], standing.status.consoles, mission->journal);
	}
	standing_free(&standing);
}

static enum exit_status run(const struct arguments *arguments)
{
	struct mission_list list = registry_list();
	json_t *array = arguments_has(arguments, "json") ? json_array() : NULL;
	int rows = 0;

	for (int i = 0; i < list.count; i++)
		list_mission(&list.items[i], array, &rows);
	if (array)
		outcome_print_json(array);
	else if (rows == 0)
		puts("No mission is running.");
	mission_list_free(&list);
	return EXIT_DONE;
}

const struct command command_list = {
    .name = "list",
    .group = GROUP_FLY,
    .operands = "",
    .summary = "List your running missions",
    .flags = {flags},
    .run = run,
};
