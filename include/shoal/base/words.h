#ifndef SHOAL_BASE_WORDS_H
#define SHOAL_BASE_WORDS_H

#include "shoal/base/error.h"

/* A word list ends in NULL. One that names an enum is indexed by it. */

/* The index of `word`, in any letter case, or -1. */
int words_find(const char *const words[], const char *word);

/* As above, but the error lists the choices. `what` is a noun such as "policy". */
bool words_parse(const char *const words[], const char *what, const char *word, int *index,
                 struct error *error);

/* Finds the likeliest meaning of a misspelling among the words offered to it. */
struct suggestion {
	const char *typed;
	const char *nearest; /* NULL while nothing is close */
	int distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *word);

#endif
