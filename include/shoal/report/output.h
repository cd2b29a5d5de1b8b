#ifndef SHOAL_REPORT_OUTPUT_H
#define SHOAL_REPORT_OUTPUT_H

#include "shoal/base/error.h"

#include <stdio.h>

/* Where a command's result goes. A file appears whole or not at all, and never in place of a
 * journal or of a sweep's results. */
struct output {
	FILE *stream;
	const char *path; /* as typed */
	char *target;     /* the file to replace; NULL for standard output, a pipe or a device */
	char *draft;      /* its name while it is written, if it needs one */
};

/* NULL and "-" are standard output. `inputs`, which may be NULL, lists the files that the command
 * reads and ends in NULL; they are not replaced either. */
bool output_open(struct output *output, const char *path, const char *const inputs[],
                 struct error *error);

/* Call one of these. */
bool output_finish(struct output *output, struct error *error);
void output_abandon(struct output *output);

/* Whether a name has an ending such as ".csv", in any letter case. Either may be NULL. */
bool output_ends_in(const char *path, const char *ending);

/* By its first lines, so that a journal with a damaged header counts too. */
bool looks_like_journal(const char *path);

#endif
