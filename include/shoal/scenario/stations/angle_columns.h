#ifndef SHOAL_SCENARIO_STATIONS_ANGLE_COLUMNS_H
#define SHOAL_SCENARIO_STATIONS_ANGLE_COLUMNS_H

#include "shoal/scenario/stations/angle.h"
#include "shoal/scenario/stations/sheet.h"

/* A latitude or a longitude may be spread over several columns. */

enum {
	MOST_ANGLE_COLUMNS = 4,
};

struct angle_columns {
	int columns[MOST_ANGLE_COLUMNS]; /* degrees, then perhaps minutes, seconds and hemisphere */
	int count;
	bool counts_backward; /* the heading says that it is in degrees south or west */
};

/* Takes in the minutes, the seconds and the hemisphere that follow a column of degrees: at once, or
 * by turns with those of the other axis. */
struct angle_columns angle_columns_gather(const struct sheet *sheet, int degrees, enum axis axis);

bool angle_columns_use(const struct angle_columns *angle, int column);

/* N, S, E or W, and nothing else. */
bool column_holds_hemispheres(const struct sheet *sheet, int column);

#endif
