#ifndef SHOAL_STUDY_LEDGER_H
#define SHOAL_STUDY_LEDGER_H

#include "shoal/study/results.h"

/* Where each result goes as soon as it is known. */
struct ledger {
	int fd;
	const char *name; /* for messages */
};

/* Opens or creates a results file for this process alone, and adds what it holds to `results`.
 * A file of another sweep is left untouched; otherwise a torn last line is taken off. */
bool ledger_open(struct ledger *ledger, const char *path, struct results *results,
                 struct error *error);
void ledger_close(struct ledger *ledger);

bool ledger_append(const struct ledger *ledger, const struct results *results,
                   const struct result *result, struct error *error);

#endif
