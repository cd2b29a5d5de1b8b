#ifndef SHOAL_SCENARIO_STATIONS_POSITIONS_H
#define SHOAL_SCENARIO_STATIONS_POSITIONS_H

#include "shoal/scenario/stations/angle_columns.h"
#include "shoal/scenario/stations/formats.h"

/* Which columns hold a station's position. */

enum {
	MOST_SOURCES = 8,
};

/* Both axes have the same column if a cell holds a whole position. */
struct position_source {
	struct angle_columns axes[2];
	bool lon_first; /* in such a cell */
	int rank, filled_rows;
};

struct positions {
	struct position_source sources[MOST_SOURCES]; /* the best first; a row may fall back */
	int count;
	bool decimal_comma;
};

bool positions_choose(struct intake *intake, struct positions *positions);
bool positions_use_column(const struct positions *positions, int column);

enum position_outcome {
	POSITION_READ,
	POSITION_ABSENT,
	POSITION_BAD, /* the error says why */
};

enum position_outcome position_read(const struct sheet *sheet, const struct position_source *source,
                                    int row, struct position *position, struct error *error);

/* "\"lat\" and \"lon\"" */
void position_describe(const struct sheet *sheet, const struct position_source *source,
                       struct text *text);

#endif
