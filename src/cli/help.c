#include "shoal/cli/help.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/cli/arguments.h"

#include <string.h>

enum {
	MEANING_COLUMN = 26,
	LINE_WIDTH = 79,
};

void help_print_overview(FILE *stream)
{
	static const char *const titles[] = {
	    [GROUP_FLY] = "Fly a mission",
	    [GROUP_REVIEW] = "Look back",
	    [GROUP_PLAN] = "Plan a deployment",
	    [GROUP_OTHER] = "Other",
	};

	fputs("usage: shoal COMMAND [ARGUMENTS]\n\n"
	      "An operator's console for fleets of autonomous underwater vehicles.\n"
	      "'shoal run' opens it on a demo.\n",
	      stream);
	for (int group = 0; group < COUNT_OF(titles); group++) {
		fprintf(stream, "\n%s:\n", titles[group]);
		for (const struct command *const *command = commands; *command; command++)
			if ((int)(*command)->group == group)
				fprintf(stream, "  %-11s %s\n", (*command)->name, (*command)->summary);
	}
	fputs("  --version   print the version\n\n"
	      "See 'shoal COMMAND --help' and 'man shoal'.\n",
	      stream);
}

void help_print_entry(const char *term, const char *meaning)
{
	int column = printf("  %s ", term);

	for (const char *word = meaning; *word; word += strspn(word, " ")) {
		const int length = (int)strcspn(word, " ");

		if (column + 1 + length > LINE_WIDTH || (word == meaning && column >= MEANING_COLUMN)) {
			putchar('\n');
			column = 0;
		}
		column += printf("%*s%.*s", column < MEANING_COLUMN ? MEANING_COLUMN - column : 1, "",
		                 length, word);
		word += length;
	}
	putchar('\n');
}

static void print_flag(const struct flag *flag)
{
	struct text term = {0}, meaning = {0};

	if (flag->letter)
		text_printf(&term, "-%c, ", flag->letter);
	text_printf(&term, "--%s", flag->name);
	if (flag->value_name)
		text_printf(&term, " %s", flag->value_name);
	text_add_string(&meaning, flag->help);
	for (int i = 0; flag->words && flag->words[i]; i++)
		text_printf(&meaning, "%s%s",
		            i == 0               ? ": "
		            : flag->words[i + 1] ? ", "
		                                 : " or ",
		            flag->words[i]);
	help_print_entry(term.bytes, meaning.bytes);
	text_free(&term);
	text_free(&meaning);
}

void help_print_command(const struct command *command)
{
	const struct flag *flag;

	printf("usage: shoal %s %s%s[FLAGS]\n\n%s\n\n", command->name, command->operands,
	       *command->operands ? " " : "", command->summary);
	for (int i = 0; (flag = command_flag(command, i)); i++)
		print_flag(flag);
	if (command->print_details) {
		putchar('\n');
		command->print_details();
	}
}
