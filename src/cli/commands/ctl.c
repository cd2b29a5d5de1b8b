#include "shoal/base/memory.h"
#include "shoal/cli/help.h"
#include "shoal/cli/outcome.h"
#include "shoal/cli/standing.h"
#include "shoal/mission/verbs.h"

#include <string.h>

static const struct flag flags[] = {
    FLAG("json", FLAG_SWITCH, NULL, "print the status as JSON"),
    FLAG("reason", FLAG_TEXT, "TEXT", "the reason for an override"),
    FLAG("take", FLAG_SWITCH, NULL, "take control from another user for this command"),
    {0},
};

static void print_verbs(void)
{
	puts("Commands:");
	help_print_entry("status", "show the time, the totals, the open decision and the alarms");
	for (int i = 0; i < VERB_COUNT; i++) {
		char term[128];

		STRING_FORMAT(term, "%s %s", verbs[i].name, verbs[i].operands);
		help_print_entry(term, verbs[i].help);
	}
}

static enum exit_status show_status(const struct arguments *arguments)
{
	struct standing standing;
	struct error error;

	if (arguments->operand_count > 2)
		return cli_usage(arguments, "status takes no more words");
	if (!standing_ask(&standing, arguments->operands[0], &error))
		return cli_fail(&error);
	if (arguments_has(arguments, "json"))
		outcome_print_json(standing_to_json(&standing));
	else
		standing_print(&standing);
	standing_free(&standing);
	return EXIT_DONE;
}

static enum exit_status send_words(const struct arguments *arguments, const char *const words[])
{
	static const char *const take[] = {"take", NULL};
	enum exit_status status = EXIT_DONE;
	struct error error;
	enum verb_id verb;

	if (!verb_find(words, &verb, &error))
		return cli_usage(arguments, "%s", error.message);
	if (verb != VERB_override && arguments_has(arguments, "reason"))
		return cli_usage(arguments, "--reason goes with override");
	struct client *client = client_connect(arguments->operands[0], ROLE_SCRIPT, &error);
	if (!client)
		return cli_fail(&error);

	if ((!arguments_has(arguments, "take") || client_ask(client, take, &error)) &&
	    client_ask(client, words, &error)) {
		print_line(stdout, "%s", client_reply(client)->message);
		/* The journal is free for another writer once the connection closes. */
		while (verb == VERB_stop && client_wait(client) == CLIENT_STATUS)
			;
	} else if (client_reply(client)->wrong_usage) {
		status = cli_usage(arguments, "%s", error.message);
	} else {
		error_prefix(&error, "%s", arguments->operands[0]);
		status = cli_fail(&error);
	}
	client_close(client);
	return status;
}

static enum exit_status run(const struct arguments *arguments)
{
	const int count = arguments->operand_count - 1;

	if (strcmp(arguments->operands[1], "status") == 0)
		return show_status(arguments);

	const char **words = NEW_ARRAY(const char *, count + 2);
	memcpy(words, arguments->operands + 1, count * sizeof *words);
	if (count >= 3)
		words[count] = arguments_text(arguments, "reason", NULL);
	const enum exit_status status = send_words(arguments, words);
	free(words);
	return status;
}

const struct command command_ctl = {
    .name = "ctl",
    .group = GROUP_FLY,
    .operands = "JOURNAL COMMAND [WORD...]",
    .least_operands = 2,
    .most_operands = ANY_OPERANDS,
    .summary = "Do from a script all that the console can do",
    .flags = {flags},
    .print_details = print_verbs,
    .run = run,
};
