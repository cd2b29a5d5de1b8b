#ifndef SHOAL_SCENARIO_STATIONS_SPLIT_H
#define SHOAL_SCENARIO_STATIONS_SPLIT_H

#include "shoal/scenario/stations/sheet.h"

/* Cutting text into rows and cells. */

/* Beside these, a separator is the character itself. */
enum {
	SEPARATOR_GAPS = 1,    /* two spaces or more, or a tab */
	SEPARATOR_WORDS = ' ', /* any blank */
};

static inline bool separator_is_padding(char separator)
{
	return separator == SEPARATOR_GAPS || separator == SEPARATOR_WORDS;
}

/* All but the separator is zero until a first pass has shown what the table is like. */
struct layout {
	char separator;
	bool has_long_headings; /* of several words, where single spaces also part the columns */
	int header_line;        /* or 0 */
	int first_data_line;
	int width;           /* of the header, or else of the narrowest row */
	int position_column; /* where the first coordinate stands */
};

/* Leaves out rows that are empty, and stops after `most_rows`. */
bool split_rows(const char *text, const struct layout *layout, int most_rows, struct sheet *sheet,
                struct error *error);

#endif
