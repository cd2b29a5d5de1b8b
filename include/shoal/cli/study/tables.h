#ifndef SHOAL_CLI_STUDY_TABLES_H
#define SHOAL_CLI_STUDY_TABLES_H

#include "shoal/cli/command.h"
#include "shoal/report/table.h"
#include "shoal/study/aggregate.h"

/* How `compare` and `sweep` show their results. */
struct showing {
	FILE *stream;
	enum table_format format;
	bool timings;          /* without them, the same sweep always gives the same bytes */
	double loss_under_pct; /* asks for the smallest fleet; NAN does not */
};

/* --format, --csv, --json, --output and --threads. */
extern const struct flag showing_flags[];

struct showing showing_from_flags(const struct arguments *arguments, FILE *stream);

/* Runs a command's work with the stream that --output names. A file is kept only if it succeeds. */
enum exit_status showing_run(const struct arguments *arguments,
                             enum exit_status (*work)(const struct arguments *arguments,
                                                      FILE *stream));

/* A row for each point of the grid, with mean and spread. */
void show_points(const struct showing *showing, const struct aggregate *aggregate);

/* A row for each run. */
void show_runs(const struct showing *showing, const struct results *results);

/* For people only: a column for each point, and a row for each measure. */
void show_side_by_side(FILE *stream, const struct aggregate *aggregate);

#endif
