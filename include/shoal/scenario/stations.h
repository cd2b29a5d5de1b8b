#ifndef SHOAL_SCENARIO_STATIONS_H
#define SHOAL_SCENARIO_STATIONS_H

#include "shoal/model/position.h"
#include "shoal/scenario/notes.h"

/* Station lists, in the formats and with the habits that shoal-import(1) describes. */

enum {
	STATIONS_MAX_BYTES = 128 << 20,
	STATIONS_MAX_ROWS = 1000000,
	STATIONS_MAX_COLUMNS = 1000,
	STATIONS_MAX_CELLS = 20000000,
	STATIONS_MAX_NESTING = 100,
	STATIONS_MAX_FEATURE_BYTES = 4 << 20,
};

enum date_order {
	DATES_DAY_FIRST,
	DATES_MONTH_FIRST,
	DATES_UNKNOWN,
};

/* West is greater than east in one that crosses the antimeridian. */
struct box {
	double west, south, east, north;
};

/* What the user settles. A column is given by its heading or its number; NULL leaves it open. */
struct station_choices {
	const char *name, *lat, *lon, *depth, *date;
	const char *encoding;
	const char *depth_unit;        /* such as "km" */
	const char *const *conditions; /* COLUMN=VALUE or COLUMN!=VALUE; ends in NULL */
	const struct box *box;
	const enum date_order *date_order;
	bool skip_bad_rows;
};

/* What a list may say of a station beside its position. */
enum figure {
	FIGURE_RATE_BPS,
	FIGURE_BUFFER_KBYTES,
	FIGURE_REVISIT_H,
	FIGURE_PRIORITY,
	FIGURE_DOCKS,
	FIGURE_COUNT,
};

/* The scenario's key for each. */
extern const char *const figure_keys[];

struct station {
	char *name;
	struct position position;
	double figures[FIGURE_COUNT]; /* NAN where the list is silent */
	int line;
	bool is_depot;
};

struct stations {
	struct station *items; /* one for each name, in the order of first mention */
	int count;
	struct notes notes;
};

/* `stations` must be zero, and must be freed whether or not these succeed. */
bool stations_read_file(const char *path, const struct station_choices *choices,
                        struct stations *stations, struct error *error);
bool stations_read(const char *bytes, size_t length, const char *path,
                   const struct station_choices *choices, struct stations *stations,
                   struct error *error);
void stations_free(struct stations *stations);

#endif
