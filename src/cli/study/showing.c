#include "shoal/cli/study/tables.h"

#include "shoal/report/output.h"

#include <math.h>

const struct flag showing_flags[] = {
    FLAG("format", FLAG_WORD, "NAME", "how to print", .words = table_format_names),
    FLAG("json", FLAG_SWITCH, NULL, "the same as --format json"),
    FLAG("output", FLAG_FILE, "FILE", "print there, not to standard output", .letter = 'o'),
    FLAG("threads", FLAG_INTEGER, "N", "threads to use (default: one for each core)", .least = 1,
         .most = 256),
    {0},
};

struct showing showing_from_flags(const struct arguments *arguments, FILE *stream)
{
	const int format = arguments_has(arguments, "json")
	                       ? TABLE_JSON
	                       : arguments_int(arguments, "format", TABLE_ALIGNED);

	return (struct showing){stream, (enum table_format)format, false, NAN};
}

/* Asked before the work and after it, since the work may be what makes the file. */
static bool spares_results(const char *path, struct error *error)
{
	return !path || !results_recognise(path) ||
	       FAIL(error,
	            "%s holds a sweep's results, and is not replaced; give --output another name",
	            path);
}

enum exit_status showing_run(const struct arguments *arguments,
                             enum exit_status (*work)(const struct arguments *arguments,
                                                      FILE *stream))
{
	const char *path = arguments_text(arguments, "output", NULL);
	struct output output;
	struct error error;

	if (!spares_results(path, &error) || !output_open(&output, path, arguments->operands, &error))
		return cli_fail(&error);

	enum exit_status status = work(arguments, output.stream);
	if (status == EXIT_DONE && !spares_results(path, &error))
		status = cli_fail(&error);
	if (status != EXIT_DONE) {
		output_abandon(&output);
		return status;
	}
	return output_finish(&output, &error) ? EXIT_DONE : cli_fail(&error);
}
