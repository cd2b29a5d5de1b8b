#ifndef SHOAL_STUDY_RESULTS_FILE_H
#define SHOAL_STUDY_RESULTS_FILE_H

#include "shoal/study/results.h"

/* Where each result goes as soon as it is known. */
struct results_file {
	int fd;
	const char *name; /* for messages */
};

/* Opens or creates a results file for this process alone, and adds what it holds to `results`.
 * A file of another sweep is left untouched; otherwise a torn last line is taken off. */
bool results_file_open(struct results_file *file, const char *path, struct results *results,
                       struct error *error);
void results_file_close(struct results_file *file);

bool results_file_append(const struct results_file *file, const struct results *results,
                         const struct result *result, struct error *error);

#endif
