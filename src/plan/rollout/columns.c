#include "shoal/plan/rollout/columns.h"

#include "shoal/base/memory.h"
#include "shoal/plan/simd.h"

#include <string.h>

/* They share one allocation, in which those that a visit changes come first. */
enum {
	CHANGING_COLUMNS = 6,
	ALL_COLUMNS = 8,
};

void columns_init(struct columns *columns, int place_count)
{
	const int length = (place_count + BLOCK_PLACES - 1) / BLOCK_PLACES * BLOCK_PLACES;
	double *numbers = simd_zeroed(ALL_COLUMNS * length, sizeof *numbers);

	*columns = (struct columns){
	    .length = length,
	    .level_kbytes = numbers,
	    .as_of_h = numbers + length,
	    .full_h = numbers + 2 * length,
	    .due_h = numbers + 3 * length,
	    .open_h = numbers + 4 * length,
	    .home_km = numbers + 5 * length,
	    .rate_kbytes_per_h = numbers + 6 * length,
	    .buffer_kbytes = numbers + 7 * length,
	    .visitor = simd_zeroed(length, sizeof *columns->visitor),
	};
}

void columns_free(struct columns *columns)
{
	free(columns->level_kbytes);
	free(columns->visitor);
}

void columns_load(struct columns *columns, const struct state *state)
{
	static const struct state_place nothing = {
	    .home_km = INFINITY, .visitor = NO_VEHICLE, .revisit_h = INFINITY};

	for (place_id place = 0; place < columns->length; place++) {
		const bool works = place >= state->depot_count && place < state->place_count &&
		                   !state->places[place].out_of_service;
		const struct state_place *node = works ? &state->places[place] : &nothing;

		columns->rate_kbytes_per_h[place] = node->rate_kbytes_per_h;
		columns->buffer_kbytes[place] = node->buffer_kbytes;
		columns_set_level(columns, place, node->level_kbytes, node->as_of_h);
		columns->due_h[place] = node->visited_h + node->revisit_h;
		columns->open_h[place] = node->visited_h + SHORTEST_REVISIT_H;
		columns->home_km[place] = node->visitor == NO_VEHICLE ? node->home_km : INFINITY;
		columns->visitor[place] = node->visitor;
	}
}

static void copy_first(struct columns *to, const struct columns *from, int count)
{
	memcpy(to->level_kbytes, from->level_kbytes, sizeof *to->level_kbytes * count * from->length);
	memcpy(to->visitor, from->visitor, sizeof *to->visitor * from->length);
}

void columns_copy(struct columns *to, const struct columns *from)
{
	copy_first(to, from, ALL_COLUMNS);
}

void columns_rewind(struct columns *to, const struct columns *from)
{
	copy_first(to, from, CHANGING_COLUMNS);
}
