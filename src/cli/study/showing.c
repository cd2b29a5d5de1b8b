#include "shoal/cli/study/tables.h"

#include "shoal/report/output.h"

#include <math.h>

const struct flag showing_flags[] = {
    FLAG("format", FLAG_WORD, "NAME", "how to print", .words = table_format_names),
    FLAG("csv", FLAG_SWITCH, NULL, "the same as --format csv"),
    FLAG("json", FLAG_SWITCH, NULL, "the same as --format json"),
    FLAG("output", FLAG_FILE, "FILE", "print there, not to standard output", .letter = 'o'),
    FLAG("threads", FLAG_INTEGER, "N", "threads to use (default: one for each core)", .least = 1,
         .most = 256),
    {0},
};

static enum table_format choose_format(const struct arguments *arguments)
{
	const char *path = arguments_text(arguments, "output", NULL);

	if (arguments_has(arguments, "format"))
		return (enum table_format)arguments_int(arguments, "format", 0);
	if (arguments_has(arguments, "json"))
		return TABLE_JSON;
	if (arguments_has(arguments, "csv") || output_ends_in(path, ".csv"))
		return TABLE_CSV;
	return output_ends_in(path, ".json") ? TABLE_JSON : TABLE_ALIGNED;
}

struct showing showing_from_flags(const struct arguments *arguments, FILE *stream)
{
	return (struct showing){stream, choose_format(arguments), false, NAN};
}

enum exit_status showing_run(const struct arguments *arguments,
                             enum exit_status (*work)(const struct arguments *arguments,
                                                      FILE *stream))
{
	const char *path = arguments_text(arguments, "output", NULL);
	struct output output;
	struct error error;

	if (arguments_has(arguments, "format") + arguments_has(arguments, "csv") +
	        arguments_has(arguments, "json") >
	    1)
		return cli_usage(arguments, "give only one of --format, --csv and --json");
	if (!output_open(&output, path, arguments->operands, &error))
		return cli_fail(&error);

	const enum exit_status status = work(arguments, output.stream);
	if (status != EXIT_DONE) {
		output_abandon(&output);
		return status;
	}
	return output_finish(&output, &error) ? EXIT_DONE : cli_fail(&error);
}
