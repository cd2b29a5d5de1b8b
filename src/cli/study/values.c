#include "shoal/cli/study/values.h"

#include "shoal/base/memory.h"

#include <math.h>
#include <search.h>
#include <string.h>

/* 0.1..0.3:0.1 reaches its end, though the division falls short of it. */
#define STEP_SLACK 1e-9

static char *trim(char *text)
{
	size_t length = strlen(text);

	while (length > 0 && text[length - 1] == ' ')
		text[--length] = '\0';
	return text + strspn(text, " ");
}

/* Ends `text` at its first "..", ":" or "-", and returns what followed, or NULL. A sign, of the
 * number or of its exponent, is no such mark. */
static char *cut_at_mark(char *text)
{
	for (char *at = text; *at; at++) {
		const bool is_dash = *at == '-' && at > text && at[-1] != 'e' && at[-1] != 'E';
		const size_t length = strncmp(at, "..", 2) == 0 ? strspn(at, ".") : *at == ':' || is_dash;

		if (length > 0) {
			*at = '\0';
			return at + length;
		}
	}
	return NULL;
}

static bool has_room(const struct flag *flag, const struct values *values, double more,
                     struct error *error)
{
	return values->count + more <= MAX_CASES ||
	       FAIL(error, "--%s has more values than the limit of %d cases", flag->name, MAX_CASES);
}

/* The value as it would have been typed, without the error of the steps that led to it. */
static double tidy(const struct flag *flag, double value)
{
	char digits[40];

	STRING_FORMAT(digits, "%.14g", value);
	return flag->kind == FLAG_INTEGER ? value : strtod(digits, NULL);
}

static bool add_range(const struct flag *flag, char *first, char *rest, struct values *values,
                      struct error *error)
{
	char *stride = cut_at_mark(rest);
	double from, to, step = 1;

	if (!flag_parse(flag, trim(first), &from, error) || !flag_parse(flag, trim(rest), &to, error))
		return false;
	if (stride && (!parse_number(trim(stride), &step) || step <= 0 ||
	               (flag->kind == FLAG_INTEGER && step != floor(step))))
		return FAIL(error, "--%s has the step \"%.80s\"; it must be a %snumber above 0", flag->name,
		            stride, flag->kind == FLAG_INTEGER ? "whole " : "");
	if (from > to)
		return FAIL(error, "--%s has a range from %g down to %g; put the lesser first", flag->name,
		            from, to);

	const double steps = floor((to - from) / step + STEP_SLACK);
	if (from < to && steps == 0)
		return FAIL(error,
		            "--%s has a range from %g to %g that is shorter than its step of %g; "
		            "write FROM..TO:STEP",
		            flag->name, from, to, step);
	if (!has_room(flag, values, steps + 1, error))
		return false;
	for (int i = 0; i <= (int)steps; i++)
		APPEND(values->items, values->count, fmin(tidy(flag, from + i * step), to));
	return true;
}

static bool add_item(const struct flag *flag, char *item, struct values *values,
                     struct error *error)
{
	char *rest = flag->kind == FLAG_WORD ? NULL : cut_at_mark(item);
	double value;

	if (rest)
		return add_range(flag, item, rest, values, error);
	if (!flag_parse(flag, item, &value, error) || !has_room(flag, values, 1, error))
		return false;
	APPEND(values->items, values->count, value);
	return true;
}

static void keep_nothing(void *value)
{
	(void)value;
}

static void drop_repeats(struct values *values)
{
	void *seen = NULL;
	int kept = 0;

	for (int i = 0; i < values->count; i++) {
		if (tfind(&values->items[i], &seen, values_compare))
			continue;
		values->items[kept] = values->items[i];
		tsearch(&values->items[kept++], &seen, values_compare);
	}
	tdestroy(seen, keep_nothing);
	values->count = kept;
}

bool values_parse(const struct flag *flag, const char *text, struct values *values,
                  struct error *error)
{
	char *copy = memory_string(text);
	bool valid = true;

	*values = (struct values){0};
	for (char *rest = copy; valid && rest;) {
		char *item = trim(strsep(&rest, ","));

		/* A comma may end the list, as it does when a script writes one. */
		if (*item || rest || values->count == 0)
			valid = add_item(flag, item, values, error);
	}
	free(copy);
	drop_repeats(values);
	return valid;
}

bool values_read(const struct arguments *arguments, const struct flag *flag, struct values *values,
                 struct error *error)
{
	struct text list = {0};

	for (int i = 0; i < arguments->flag_count; i++) {
		if (strcmp(arguments->flags[i].flag->name, flag->name) != 0)
			continue;
		if (list.length > 0 && list.bytes[list.length - 1] != ',')
			text_add_string(&list, ",");
		text_add_string(&list, arguments->flags[i].text);
	}
	free(values->items);
	const bool valid = values_parse(flag, text_string(&list), values, error);
	text_free(&list);
	return valid;
}
