#ifndef SHOAL_PLAN_ROLLOUT_COLUMNS_H
#define SHOAL_PLAN_ROLLOUT_COLUMNS_H

#include "shoal/model/state.h"

#include <math.h>

/* Places are looked at in blocks of this many, in the chart's order. */
enum {
	BLOCK_PLACES = CHART_PADDING
};

/* The nodes of a state, laid out for vector instructions. Each array has an entry for every place,
 * and is padded to whole blocks. What is not a working node is never in range, full or due. */
struct columns {
	int length;
	double *level_kbytes, *as_of_h;
	double *full_h, *due_h; /* when it begins to lose data, and to be overdue */
	double *open_h;         /* the earliest that a vehicle may arrive */
	double *home_km;        /* INFINITY while it is taken */
	double *rate_kbytes_per_h, *buffer_kbytes;
	vehicle_id *visitor;
};

void columns_init(struct columns *columns, int place_count);
void columns_free(struct columns *columns);
void columns_load(struct columns *columns, const struct state *state);
void columns_copy(struct columns *to, const struct columns *from);

/* The same for columns that differ only by visits. */
void columns_rewind(struct columns *to, const struct columns *from);

/* Sets a node's level, and with it the time at which it is full. */
static inline void columns_set_level(struct columns *columns, place_id node, double level_kbytes,
                                     double as_of_h)
{
	const double rate_kbytes_per_h = columns->rate_kbytes_per_h[node];
	const double room_kbytes = columns->buffer_kbytes[node] - level_kbytes;

	columns->level_kbytes[node] = level_kbytes;
	columns->as_of_h[node] = as_of_h;
	columns->full_h[node] =
	    rate_kbytes_per_h > 0 ? as_of_h + room_kbytes / rate_kbytes_per_h : INFINITY;
}

#endif
