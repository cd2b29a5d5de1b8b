#ifndef SHOAL_SCENARIO_NOTES_H
#define SHOAL_SCENARIO_NOTES_H

#include "shoal/base/plural.h"
#include "shoal/base/text.h"

/* What an import chose, assumed or left out, in sentences for the screen and for the file. */
struct notes {
	char **items;
	int count;
};

void notes_add(struct notes *notes, const char *format, ...) PRINTF_LIKE(2, 3);
void notes_free(struct notes *notes);

/* Rows that share a fate, so that a thousand of them make one note. */
struct tally {
	int count;
	char examples[600];
};

/* `name` may be empty. */
void tally_add(struct tally *tally, const char *name, int line);

/* Notes "3 rows WHAT: A (line 4), ...", unless there are none. */
void notes_add_tally(struct notes *notes, const struct tally *tally, const char *noun,
                     const char *what);

#endif
