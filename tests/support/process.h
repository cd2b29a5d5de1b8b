#ifndef TESTS_SUPPORT_PROCESS_H
#define TESTS_SUPPORT_PROCESS_H

#include "shoal/base/text.h"

struct outcome {
	int status; /* its exit status, or 128 plus the signal */
	struct text out, err;
};

/* The binary under test: $SHOAL, or else build/shoal. */
const char *shoal_binary(void);

/* Runs a program to its end, with no input. */
struct outcome process_run(const char *const words[]);
void outcome_free(struct outcome *outcome);

#define RUN(...) process_run((const char *const[]){__VA_ARGS__, NULL})
#define RUN_SHOAL(...) RUN(shoal_binary(), __VA_ARGS__)

/* WAIT_UNTIL() looks at a condition again and again, and ends the process if it never comes true.
 */
struct patience {
	double deadline_s;
};

void patience_wait(struct patience *patience, const char *what);

#define WAIT_UNTIL(condition)                                                                      \
	for (struct patience patience = {0}; !(condition);)                                            \
	patience_wait(&patience, #condition)

#endif
