#ifndef SHOAL_SCENARIO_STATIONS_COLUMNS_H
#define SHOAL_SCENARIO_STATIONS_COLUMNS_H

#include "shoal/scenario/stations/cell.h"
#include "shoal/scenario/stations/positions.h"

/* What each column of a sheet is for. Any but the position may be NO_COLUMN. */

enum {
	MOST_DEPTH_COLUMNS = 4,
};

struct measure {
	int column;
	double unit;              /* from the heading; negative for heights */
	const struct unit *units; /* that a cell may name */
};

struct columns {
	struct positions positions;
	int name, network, kind, date;
	struct measure depths[MOST_DEPTH_COLUMNS]; /* the best first; a row may fall back */
	int depth_count;
	struct measure elevation;
	struct measure figures[FIGURE_COUNT];
};

/* Also notes what it chose. */
bool columns_choose(struct intake *intake, struct columns *columns);

#endif
