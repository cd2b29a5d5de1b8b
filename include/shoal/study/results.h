#ifndef SHOAL_STUDY_RESULTS_H
#define SHOAL_STUDY_RESULTS_H

#include "shoal/base/text.h"
#include "shoal/study/result.h"

enum {
	RESULT_LINE_BYTES = 8192,
};

/* A sweep's results. Their file has a line of JSON for each case, in any order. Each line stands
 * alone, so that files can be joined with cat. Zero is empty, and takes any sweep. */
struct results {
	char fingerprint[FINGERPRINT_SIZE]; /* half for the scenarios, and half for the rest */
	int case_count;                     /* of the whole grid */
	struct result **cases;              /* case N is at N - 1, or NULL while it is missing */
	int done_count;
	int torn_count; /* lines that were cut short, and left out */
};

/* Whether a file begins as a sweep's results do, and so is no journal. */
bool results_recognise(const char *path);

/* Adds a file's cases, and refuses those of another sweep. Free the results even if it fails. */
bool results_read(struct results *results, const char *path, struct error *error);
void results_free(struct results *results);

/* Empty results that take only this sweep's cases. */
struct results results_expect(const char *fingerprint, int case_count);

/* Keeps a copy, unless that case is there already. */
void results_add(struct results *results, const struct result *result);

/* Adds a case's line, with its newline. */
void results_format_line(const struct results *results, const struct result *result,
                         struct text *line);

#endif
