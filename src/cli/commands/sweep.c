#include "shoal/base/memory.h"
#include "shoal/cli/planning.h"
#include "shoal/cli/study/grid_flags.h"
#include "shoal/cli/study/listing.h"
#include "shoal/cli/study/tables.h"
#include "shoal/cli/study/values.h"

#include <math.h>
#include <unistd.h>

enum {
	MISSING_NAMED = 8,
};

static const struct flag flags[] = {
    FLAG("results", FLAG_FILE, "FILE", "keep each result there, and skip the cases that it has"),
    FLAG("loss-under", FLAG_NUMBER, "PCT", "find the smallest fleet that loses under PCT percent",
         .most = 100),
    FLAG("runs", FLAG_SWITCH, NULL, "show a row for each run, not the means"),
    FLAG("timings", FLAG_SWITCH, NULL, "show the planning times too"),
    FLAG("list", FLAG_SWITCH, NULL, "print a command for each case, and fly none"),
    FLAG("case", FLAG_TEXT, "LIST", "fly only these cases, and print their results for --merge"),
    FLAG("merge", FLAG_SWITCH, NULL, "fly nothing: the operands are files of results"),
    {0},
};

static bool refuse_pair(const struct arguments *arguments, const char *one, const char *other,
                        struct error *error)
{
	return !arguments_has(arguments, one) || !arguments_has(arguments, other) ||
	       FAIL(error, "--%s and --%s cannot go together", one, other);
}

static bool check_flags(const struct arguments *arguments, struct error *error)
{
	for (const struct flag *flag = grid_flags; flag->name; flag++)
		if (!refuse_pair(arguments, "merge", flag->name, error))
			return false;
	if (arguments_has(arguments, "loss-under") && !arguments_has(arguments, "vehicles") &&
	    !arguments_has(arguments, "merge"))
		return FAIL(error, "--loss-under needs the fleets to try, such as --vehicles 1..8");
	return refuse_pair(arguments, "merge", "list", error) &&
	       refuse_pair(arguments, "merge", "case", error) &&
	       refuse_pair(arguments, "case", "output", error) &&
	       refuse_pair(arguments, "runs", "loss-under", error);
}

static void warn_of_torn_lines(const struct results *results)
{
	struct error warning;

	if (results->torn_count == 0)
		return;
	error_set(&warning, "left out %d result%s cut short", results->torn_count,
	          results->torn_count == 1 ? " that was" : "s that were");
	cli_warn(&warning);
}

static bool check_complete(const struct results *results, struct error *error)
{
	const int missing = results->case_count - results->done_count;
	struct text numbers = {0};

	if (missing == 0)
		return true;
	for (int i = 0, named = 0; i < results->case_count && named < MISSING_NAMED; i++)
		if (!results->cases[i])
			text_printf(&numbers, "%s%d", named++ ? "," : "", i + 1);
	error_set(error,
	          "the results lack %d of %d cases (%s%s); to fly them, merge with --results FILE and "
	          "then run the sweep with that flag",
	          missing, results->case_count, numbers.bytes, missing > MISSING_NAMED ? ",..." : "");
	text_free(&numbers);
	return false;
}

static void show(const struct arguments *arguments, const struct results *results, FILE *stream)
{
	struct showing showing = showing_from_flags(arguments, stream);
	struct aggregate aggregate = aggregate_results(results);

	showing.timings = arguments_has(arguments, "timings");
	showing.loss_under_pct = arguments_number(arguments, "loss-under", NAN);
	if (arguments_has(arguments, "runs"))
		show_runs(&showing, results);
	else
		show_points(&showing, &aggregate);
	aggregate_free(&aggregate);
}

/* Gives each of the two what only the other has. */
static bool join_with_file(struct results *results, const char *path, struct error *error)
{
	struct results kept = results_expect(results->fingerprint, results->case_count);
	struct results_file file;
	bool done = results_file_open(&file, path, &kept, error);

	for (int i = 0; done && i < results->case_count; i++) {
		if (kept.cases[i])
			results_add(results, kept.cases[i]);
		else if (results->cases[i])
			done = results_file_append(&file, results, results->cases[i], error);
	}
	results_file_close(&file);
	results_free(&kept);
	return done;
}

static enum exit_status merge(const struct arguments *arguments, FILE *stream)
{
	const char *path = arguments_text(arguments, "results", NULL);
	struct results results = {0};
	struct error error;
	bool done = true;

	for (int i = 0; done && i < arguments->operand_count; i++)
		done = results_read(&results, arguments->operands[i], &error);
	warn_of_torn_lines(&results);
	done = done && (results.cases || FAIL(&error, "there is no result in the files given")) &&
	       (!path || join_with_file(&results, path, &error));
	if (done)
		show(arguments, &results, stream);
	done = done && check_complete(&results, &error);
	results_free(&results);
	return done ? EXIT_DONE : cli_fail(&error);
}

static bool fly(const struct arguments *arguments, struct sweep *sweep, FILE *stream,
                struct error *error)
{
	static const struct results_file standard_output = {STDOUT_FILENO, "standard output"};
	const struct results *results = sweep->results;

	warn_of_torn_lines(results);
	if (arguments_has(arguments, "list"))
		return listing_print(stream, arguments, sweep, error);
	if (sweep->file && results->done_count > 0)
		print_line(stderr, "shoal: %s has %d of the %d cases already", sweep->file->name,
		           results->done_count, results->case_count);
	if (sweep->only.count > 0 && !sweep->file)
		sweep->file = &standard_output;
	if (!grid_fly(sweep, "sweep", error))
		return false;
	if (sweep->only.count == 0)
		show(arguments, results, stream);
	return true;
}

static enum exit_status sweep_grid(const struct arguments *arguments, const struct grid *grid,
                                   FILE *stream)
{
	const char *path = arguments_text(arguments, "results", NULL);
	struct results results = grid_results(grid);
	struct results_file file = {.fd = -1};
	struct sweep sweep = {grid, &results, path ? &file : NULL,
	                      .threads = planning_threads(arguments)};
	const struct flag case_flag =
	    FLAG("case", FLAG_INTEGER, NULL, NULL, .least = 1, .most = results.case_count);
	enum exit_status status = EXIT_DONE;
	struct error error;

	if (arguments_has(arguments, "case") &&
	    !values_read(arguments, &case_flag, &sweep.only, &error))
		status = cli_usage(arguments, "%s", error.message);
	else if ((path && !results_file_open(&file, path, &results, &error)) ||
	         !fly(arguments, &sweep, stream, &error))
		status = cli_fail(&error);
	results_file_close(&file);
	free(sweep.only.items);
	results_free(&results);
	return status;
}

static enum exit_status sweep(const struct arguments *arguments, FILE *stream)
{
	struct grid grid = {0};
	enum exit_status status = grid_flags_read(arguments, &grid);

	if (status == EXIT_DONE)
		status = sweep_grid(arguments, &grid, stream);
	grid_free(&grid);
	return status;
}

static enum exit_status run(const struct arguments *arguments)
{
	struct error error;

	if (!check_flags(arguments, &error))
		return cli_usage(arguments, "%s", error.message);
	return showing_run(arguments, arguments_has(arguments, "merge") ? merge : sweep);
}

const struct command command_sweep = {
    .name = "sweep",
    .group = GROUP_PLAN,
    .operands = "SCENARIO...",
    .least_operands = 1,
    .most_operands = ANY_OPERANDS,
    .summary = "Fly a grid of settings; find the smallest fleet that will do",
    .flags = {grid_flags, flags, showing_flags},
    .print_details = grid_flags_print_details,
    .run = run,
};
