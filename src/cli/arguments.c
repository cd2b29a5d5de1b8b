#include "shoal/cli/arguments.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/base/units.h"
#include "shoal/base/words.h"

#include <getopt.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum {
	OPERAND = 1, /* what getopt_long() returns for one */
	FIRST_LONG_FLAG = 256,
};

const struct flag *command_flag(const struct command *command, int index)
{
	static const struct flag help = FLAG("help", FLAG_SWITCH, NULL, "show this", .letter = 'h');

	for (const struct flag *const *list = command->flags; *list; list++)
		for (const struct flag *flag = *list; flag->name; flag++)
			if (index-- == 0)
				return flag;
	return index == 0 ? &help : NULL;
}

static bool parse_quantity(const struct flag *flag, const char *text, double *number)
{
	switch (flag->kind) {
	case FLAG_HOURS:
		return parse_span(text, 1, number);
	case FLAG_SECONDS:
		if (!parse_span(text, 1 / SECONDS_PER_H, number))
			return false;
		*number = round(*number * SECONDS_PER_H * 1000) / 1000;
		return true;
	default:
		return parse_number(text, number) &&
		       (flag->kind == FLAG_NUMBER || *number == floor(*number));
	}
}

bool flag_parse(const struct flag *flag, const char *text, double *number, struct error *error)
{
	static const char *const wanted[] = {
	    [FLAG_INTEGER] = "a whole number",
	    [FLAG_NUMBER] = "a number",
	    [FLAG_HOURS] = "a span such as 90m or 2d, or hours",
	    [FLAG_SECONDS] = "a span such as 10m or 2h, or seconds",
	};
	int word = 0;

	*number = 0;
	if (flag->kind == FLAG_WORD) {
		const bool known = words_parse(flag->words, flag->name, text, &word, error);

		*number = word;
		return known;
	}
	if (flag->kind == FLAG_FILE && !*text)
		return FAIL(error, "--%s needs a file name", flag->name);
	if (flag->kind < FLAG_INTEGER)
		return true;
	if (flag->infinity && strcasecmp(text, flag->infinity) == 0) {
		*number = INFINITY;
		return true;
	}
	if (parse_quantity(flag, text, number) && *number >= flag->least && *number <= flag->most)
		return true;
	return FAIL(error, "--%s is \"%.80s\"; it must be %s from %.16g to %.16g%s%s", flag->name, text,
	            wanted[flag->kind], flag->least, flag->most, flag->infinity ? ", or " : "",
	            flag->infinity ? flag->infinity : "");
}

static struct option *describe_flags(const struct command *command, struct text *letters)
{
	struct option *options = NULL;
	int count = 0;

	text_add_string(letters, "-:");
	for (const struct flag *flag; (flag = command_flag(command, count));) {
		const bool has_value = flag->kind != FLAG_SWITCH;
		const struct option option = {flag->name, has_value, NULL, FIRST_LONG_FLAG + count};

		APPEND(options, count, option);
		if (flag->letter)
			text_printf(letters, "%c%s", flag->letter, has_value ? ":" : "");
	}
	APPEND(options, count, (struct option){0});
	return options;
}

static bool refuse_flag(const struct command *command, const char *typed, struct error *error)
{
	char name[64];
	struct suggestion suggestion = {.typed = name};
	const struct flag *flag;

	STRING_COPY(name, typed + strspn(typed, "-"));
	name[strcspn(name, "=")] = '\0';
	for (int i = 0; (flag = command_flag(command, i)); i++) {
		if (strcmp(flag->name, name) == 0 && strchr(typed, '='))
			return FAIL(error, "--%s takes no value", name);
		suggestion_offer(&suggestion, flag->name);
	}
	if (suggestion.nearest)
		return FAIL(error, "unknown flag %.80s; did you mean --%s?", typed, suggestion.nearest);
	return FAIL(error, "unknown flag %.80s", typed);
}

static bool take_flag(struct arguments *arguments, int code, const char *typed, struct error *error)
{
	const struct flag *flag;

	if (code == ':')
		return FAIL(error, "%s needs a value", typed);
	for (int i = 0; (flag = command_flag(arguments->command, i)); i++) {
		struct given_flag given = {flag, optarg ? optarg : "", 0};

		if (code != FIRST_LONG_FLAG + i && code != flag->letter)
			continue;
		if (!flag_parse(flag, given.text, &given.number, error))
			return false;
		APPEND(arguments->flags, arguments->flag_count, given);
		return true;
	}
	return refuse_flag(arguments->command, typed, error);
}

static bool take_words(struct arguments *arguments, int argc, char *argv[], struct error *error)
{
	struct text letters = {0};
	struct option *options = describe_flags(arguments->command, &letters);
	bool valid = true;

	/* An empty first pass resets getopt, so that optind may be read and moved from here on. */
	optind = 0;
	getopt_long(1, argv, letters.bytes, options, NULL);
	while (valid && optind < argc) {
		const char *typed = argv[optind];
		double negative_number;

		if (strcmp(typed, "--") == 0) {
			optind++;
			break;
		}
		if (parse_number(typed, &negative_number)) {
			arguments->operands[arguments->operand_count++] = argv[optind++];
			continue;
		}
		const int code = getopt_long(argc, argv, letters.bytes, options, NULL);
		if (code == OPERAND)
			arguments->operands[arguments->operand_count++] = optarg;
		else
			valid = take_flag(arguments, code, typed, error);
	}
	while (optind < argc)
		arguments->operands[arguments->operand_count++] = argv[optind++];
	free(options);
	text_free(&letters);
	return valid;
}

bool arguments_parse(struct arguments *arguments, int argc, char *argv[], struct error *error)
{
	const struct command *command = arguments->command;

	arguments->operands = NEW_ARRAY(const char *, argc + 1);
	if (!take_words(arguments, argc, argv, error))
		return false;
	if (arguments_has(arguments, "help"))
		return true;
	if (arguments->operand_count < command->least_operands)
		return FAIL(error, "%s needs %s", command->name, command->operands);
	if (arguments->operand_count > command->most_operands)
		return FAIL(error, "\"%.80s\" is one word too many; usage: shoal %s %s",
		            arguments->operands[command->most_operands], command->name, command->operands);
	return true;
}

void arguments_free(struct arguments *arguments)
{
	free(arguments->operands);
	free(arguments->flags);
}

static const struct given_flag *find_given(const struct arguments *arguments, const char *name)
{
	for (int i = arguments->flag_count - 1; i >= 0; i--)
		if (strcmp(arguments->flags[i].flag->name, name) == 0)
			return &arguments->flags[i];
	return NULL;
}

bool arguments_has(const struct arguments *arguments, const char *name)
{
	return find_given(arguments, name) != NULL;
}

const char *arguments_text(const struct arguments *arguments, const char *name,
                           const char *fallback)
{
	const struct given_flag *given = find_given(arguments, name);

	return given ? given->text : fallback;
}

double arguments_number(const struct arguments *arguments, const char *name, double fallback)
{
	const struct given_flag *given = find_given(arguments, name);

	return given ? given->number : fallback;
}

int arguments_int(const struct arguments *arguments, const char *name, int fallback)
{
	return (int)arguments_number(arguments, name, fallback);
}
