#ifndef SHOAL_SCENARIO_STATIONS_COLUMNS_H
#define SHOAL_SCENARIO_STATIONS_COLUMNS_H

#include "shoal/scenario/stations/measure.h"
#include "shoal/scenario/stations/positions.h"

/* What each column of a sheet is for. Any but the position may be NO_COLUMN. */

enum {
	MOST_DEPTH_COLUMNS = 4,
	DEEPEST_M = 12000,
};

struct columns {
	struct positions positions;
	int name, network, kind, date;
	int month, day, clock;                     /* where the date is spread over columns */
	struct measure depths[MOST_DEPTH_COLUMNS]; /* the best first; a row may fall back */
	int depth_count;
	struct measure elevation;
	struct measure figures[FIGURE_COUNT];
};

/* Also notes what it chose. */
bool columns_choose(struct intake *intake, struct columns *columns);

#endif
