#ifndef SHOAL_CONSOLE_LOGBOOK_H
#define SHOAL_CONSOLE_LOGBOOK_H

#include "shoal/console/sheet.h"

/* A window on the journal's records as lines of English. It reads back from the cursor a little at
 * a time, so a search through a long journal holds up no key. */

enum {
	LOGBOOK_LINES = 1024
};

struct log_line {
	off_t start;
	double time_h;
	enum style style;
	char *text;
};

struct logbook {
	bool brief; /* leaves out the steps of planning */
	char search[SEARCH_SIZE];

	struct log_line lines[LOGBOOK_LINES]; /* the newest first */
	int count;
	off_t from, to; /* the part of the journal that they cover */

	int scrolled; /* lines that are hidden below; at 0 it follows the journal */
	int page_rows;
	off_t *returns; /* `to`, for each time that the window slid back */
	int return_count;
};

/* Reads on toward having `rows` lines to show, and says whether it is done. */
bool logbook_read(struct logbook *book, struct recording *recording, int rows);

void logbook_search(struct logbook *book, const char *search);

/* Forgets its lines, and follows the journal again. */
void logbook_clear(struct logbook *book);

#endif
