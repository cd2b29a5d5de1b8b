#ifndef SHOAL_SCENARIO_STATIONS_PIECES_H
#define SHOAL_SCENARIO_STATIONS_PIECES_H

#include "shoal/scenario/stations/sheet.h"

/* One row on its way into a sheet. Where spaces separate the cells, they also stand inside names
 * and angles and in place of empty cells, so the pieces have to be put back together. */

struct piece {
	size_t start, end; /* in `text` */
	int column;
};

struct pieces {
	struct text text;
	struct piece items[STATIONS_MAX_COLUMNS + 1];
	int count;
};

void pieces_clear(struct pieces *pieces);
void pieces_add(struct pieces *pieces, const char *cell, size_t length);

/* Cuts a line at each run of at least `least_gap` blanks, and at each tab. */
void pieces_cut(struct pieces *pieces, const char *line, size_t length, int least_gap);

/* "Depth" "(m)" becomes one piece, and a leading "#" or "Columns:" goes. */
void pieces_tidy_header(struct pieces *pieces);

/* "56" "21.3" "N" "8" "37.2" "E" becomes two pieces. */
void pieces_join_angles(struct pieces *pieces);

/* Joins the words of a name until the first coordinate is in its column. */
void pieces_join_name(struct pieces *pieces, int position_column, int width);

/* Joins the words that end a row, from the first at or after `first` that is no number. */
void pieces_join_tail(struct pieces *pieces, int first);

/* Moves each piece to the column whose heading stands over it, if every one has such a heading. */
bool pieces_place_under(struct pieces *pieces, const struct pieces *header);

bool pieces_store(const struct pieces *pieces, int line, struct sheet *sheet, struct error *error);

/* Joins the words of headings such as "Station name" and "Water depth". */
void pieces_join_headings(struct pieces *pieces);

/* Joins two angles with no marks, as in 56 21.3 -8 15.0, if that leaves `width` pieces. */
void pieces_join_bare_angles(struct pieces *pieces, int first, int width);

#endif
