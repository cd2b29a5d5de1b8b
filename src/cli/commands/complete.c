/* The shells' completion scripts only ask this, so they cannot drift from the commands' tables. */

#include "shoal/cli/arguments.h"
#include "shoal/mission/verbs.h"

#include <string.h>

static void offer(const char *prefix, const char *word, const char *meaning)
{
	printf("%s%s\t%s\n", prefix, word, meaning);
}

static const struct flag *flag_typed_as(const struct command *command, const char *word)
{
	const struct flag *flag;

	for (int i = 0; word[0] == '-' && (flag = command_flag(command, i)); i++)
		if (word[1] == '-' ? strcmp(word + 2, flag->name) == 0
		                   : word[1] && word[1] == flag->letter && !word[2])
			return flag;
	return NULL;
}

static void offer_values(const struct flag *flag)
{
	for (int i = 0; flag->words && flag->words[i]; i++)
		offer("", flag->words[i], "");
	if (flag->infinity)
		offer("", flag->infinity, "");
	if (flag->kind == FLAG_FILE)
		puts("FILES");
}

/* An operand such as "manual|timed|auto" lists its own choices. */
static void offer_choices(const char *operands)
{
	while (*operands) {
		const int length = (int)strcspn(operands, "| ");

		if (*operands >= 'a' && *operands <= 'z')
			printf("%.*s\t\n", length, operands);
		operands += operands[length] == '|' ? length + 1 : (int)strlen(operands);
	}
}

static void offer_verbs(int operand, const char *last)
{
	if (operand == 1)
		offer("", "status", "show how the mission stands");
	for (int i = 0; i < VERB_COUNT; i++) {
		if (operand == 1)
			offer("", verbs[i].name, verbs[i].help);
		else if (operand == 2 && strcmp(last, verbs[i].name) == 0)
			offer_choices(verbs[i].operands);
	}
}

static void offer_for_command(const struct command *command, const char *const words[], int count)
{
	const struct flag *flag = NULL;
	const char *last = "";
	int operand = 0;

	for (int i = 0; i < count - 1; i++) {
		const bool is_value = flag && flag->kind != FLAG_SWITCH;

		flag = is_value ? NULL : flag_typed_as(command, words[i]);
		if (!is_value && words[i][0] != '-') {
			last = words[i];
			operand++;
		}
	}
	if (flag && flag->kind != FLAG_SWITCH)
		offer_values(flag);
	else if (words[count - 1][0] == '-' || operand >= command->most_operands)
		for (int i = 0; (flag = command_flag(command, i)); i++)
			offer("--", flag->name, flag->help);
	else if (command == &command_ctl && operand > 0)
		offer_verbs(operand, last);
	else
		puts("FILES");
}

static enum exit_status run(const struct arguments *arguments)
{
	const char *const *words = arguments->operands;

	for (const struct command *const *command = commands; *command; command++) {
		if (arguments->operand_count == 1)
			offer("", (*command)->name, (*command)->summary);
		else if (strcmp(words[0], (*command)->name) == 0)
			offer_for_command(*command, words + 1, arguments->operand_count - 1);
	}
	if (arguments->operand_count == 1 && words[0][0] == '-') {
		offer("--", "help", "list the commands");
		offer("--", "version", "print the version");
	}
	return EXIT_DONE;
}

const struct command command_complete = {
    .name = "complete",
    .group = GROUP_OTHER,
    .operands = "-- WORD...",
    .least_operands = 1,
    .most_operands = ANY_OPERANDS,
    .summary = "List what the last word could be, for a shell's completion",
    .run = run,
};
