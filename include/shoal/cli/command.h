#ifndef SHOAL_CLI_COMMAND_H
#define SHOAL_CLI_COMMAND_H

#include "shoal/base/error.h"

#include <stdio.h>

/* Each file src/cli/commands/NAME.c defines `const struct command command_NAME`, and the makefile
 * lists it. Its flags are declared once, for parsing, --help, completion and the manual's test. */

enum exit_status {
	EXIT_DONE,
	EXIT_FAILED,
	EXIT_USAGE,
};

enum flag_kind {
	FLAG_SWITCH,
	FLAG_TEXT,
	FLAG_FILE,
	FLAG_WORD,    /* one of `words` */
	FLAG_INTEGER, /* these four lie between `least` and `most` */
	FLAG_NUMBER,
	FLAG_HOURS,   /* a span such as 90m or 2d; a bare number is hours */
	FLAG_SECONDS, /* the same; a bare number is seconds */
};

/* A list of them ends with {0}. */
struct flag {
	const char *name;
	enum flag_kind kind;
	const char *value_name;
	const char *help;
	double least, most;
	const char *const *words;
	const char *infinity; /* a word that stands for an infinite number, such as "max" */
	char letter;
};

/* Designated, so that a row may add `.least`, `.words` and the rest, or leave them out. */
#define FLAG(flag_name, flag_kind, value, ...)                                                     \
	{                                                                                              \
		.name = (flag_name), .kind = (flag_kind), .value_name = (value), .help = __VA_ARGS__       \
	}

enum command_group {
	GROUP_FLY,
	GROUP_REVIEW,
	GROUP_PLAN,
	GROUP_OTHER,
};

struct given_flag {
	const struct flag *flag;
	const char *text;
	double number; /* its value, or the index of its word */
};

struct arguments {
	const struct command *command;
	const char **operands; /* ends in NULL */
	int operand_count;
	struct given_flag *flags; /* in the order typed */
	int flag_count;
};

enum {
	FLAG_LISTS = 5,
	ANY_OPERANDS = 1 << 20,
};

struct command {
	const char *name;
	enum command_group group;
	const char *operands; /* as in the usage line */
	int least_operands, most_operands;
	const char *summary;
	const struct flag *flags[FLAG_LISTS + 1];
	void (*print_details)(void); /* ends its --help; may be NULL */
	enum exit_status (*run)(const struct arguments *arguments);
};

#define COMMAND(name) extern const struct command command_##name;
#include "commands.inc"
#undef COMMAND

extern const struct command *const commands[]; /* ends in NULL */

enum exit_status cli_main(int argc, char *argv[]);

/* Where a flag is given twice, the last counts. */
bool arguments_has(const struct arguments *arguments, const char *name);
const char *arguments_text(const struct arguments *arguments, const char *name,
                           const char *fallback);
double arguments_number(const struct arguments *arguments, const char *name, double fallback);
int arguments_int(const struct arguments *arguments, const char *name, int fallback);

/* Reads one value of a flag; for commands that take lists of them. */
bool flag_parse(const struct flag *flag, const char *text, double *number, struct error *error);

/* These print to standard error, with users' text made safe. */
enum exit_status cli_fail(const struct error *error);
enum exit_status cli_usage(const struct arguments *arguments, const char *format, ...)
    PRINTF_LIKE(2, 3);
void cli_warn(const struct error *warning);

#endif
