#include "shoal/cli/consoles.h"
#include "shoal/mission/registry.h"

static const struct flag flags[] = {
    FLAG("watch", FLAG_SWITCH, NULL, "do not take control, even if nobody has it"),
    {0},
};

static enum exit_status attach(const struct arguments *arguments, const char *journal)
{
	return arguments_has(arguments, "watch") ? consoles_watch(arguments, journal)
	                                         : consoles_attach(arguments, journal);
}

static enum exit_status attach_to_only_mission(const struct arguments *arguments)
{
	struct mission_list list = registry_list();
	enum exit_status status = EXIT_FAILED;
	const char *journal = NULL;
	int running = 0;

	for (int i = 0; i < list.count; i++) {
		running += list.items[i].running;
		journal = list.items[i].running ? list.items[i].journal : journal;
	}
	if (running == 1)
		status = attach(arguments, journal);
	else if (running > 1)
		print_line(stderr, "shoal: %d missions are running; name the journal of one:", running);
	else if (list.count > 0)
		print_line(stderr, "shoal: no mission is running; 'shoal resume' continues one of these:");
	else
		print_line(stderr, "shoal: no mission is running; 'shoal run' starts one");
	for (int i = 0; running != 1 && i < list.count; i++)
		if (list.items[i].running || running == 0)
			print_line(stderr, "  %s", list.items[i].journal);
	mission_list_free(&list);
	return status;
}

static enum exit_status run(const struct arguments *arguments)
{
	return arguments->operand_count > 0 ? attach(arguments, arguments->operands[0])
	                                    : attach_to_only_mission(arguments);
}

const struct command command_attach = {
    .name = "attach",
    .group = GROUP_FLY,
    .operands = "[JOURNAL]",
    .most_operands = 1,
    .summary = "Open the console on a running mission",
    .flags = {flags, console_flags},
    .run = run,
};
