#include "shoal/plan/savings/layout.h"

#include "shoal/base/memory.h"
#include "shoal/plan/savings/clarke_wright.h"

#include <math.h>

/* A tour has room for the data of a round that runs this much late. */
#define ROUND_MARGIN 1.25

enum {
	SIZINGS = 8, /* the last of them makes room for full buffers */
};

/* One district, while its tours are drawn. */
struct sheet {
	const struct survey *survey;
	struct district *district;
	const struct ability **crew; /* the shortest range first */
	double *demand_kbytes;       /* for each place */
	bool *unrouted;              /* the same */
};

static int compare_abilities(const void *left, const void *right)
{
	const struct ability *a = *(const struct ability *const *)left;
	const struct ability *b = *(const struct ability *const *)right;

	if (a->range_km != b->range_km)
		return a->range_km < b->range_km ? -1 : 1;
	if (a->storage_kbytes != b->storage_kbytes)
		return a->storage_kbytes < b->storage_kbytes ? -1 : 1;
	return a->kind - b->kind;
}

/* The most nodes for its length first. */
static int compare_tours(const void *left, const void *right)
{
	const struct tour *a = left, *b = right;
	const double a_km = a->length_km / a->node_count, b_km = b->length_km / b->node_count;

	return a_km != b_km ? (a_km < b_km ? -1 : 1) : a->nodes[0] - b->nodes[0];
}

/* Routes the nodes that are still on no tour, sector by sector. */
static struct tours route_rest(const struct sheet *sheet, const struct ability *ability)
{
	const struct district *district = sheet->district;
	const struct need *needs = sheet->survey->needs;
	place_id *nodes = NEW_ARRAY(place_id, district->node_count);
	struct tours tours = {0};

	/* A district lists its nodes a sector at a time. */
	for (int i = 0; i < district->node_count;) {
		const place_id depot = needs[district->nodes[i]].depot;
		int count = 0;

		for (; i < district->node_count && needs[district->nodes[i]].depot == depot; i++)
			if (sheet->unrouted[district->nodes[i]])
				nodes[count++] = district->nodes[i];
		clarke_wright(&(struct routing){sheet->survey->chart, depot, nodes, count,
		                                sheet->demand_kbytes, ability->range_km,
		                                ability->storage_kbytes},
		              &tours);
	}
	free(nodes);
	if (tours.count > 0)
		qsort(tours.items, tours.count, sizeof *tours.items, compare_tours);
	return tours;
}

/* In a mixed crew, each lesser kind of vehicle gets tours of its own size for its share of the
 * nodes, so that it neither idles nor shortens the tours of the others. */
static struct tours route_district(const struct sheet *sheet)
{
	const struct district *district = sheet->district;
	struct tours kept = {0};
	double owed_nodes = 0;

	for (int i = 0; i < district->node_count; i++)
		sheet->unrouted[district->nodes[i]] = true;
	for (int member = 0; member < district->crew; member++) {
		const struct ability *ability = sheet->crew[member];
		const bool is_last = member + 1 == district->crew;

		owed_nodes += district->node_count * ability->pace_kmh / district->pace_kmh;
		if (!is_last && sheet->crew[member + 1]->kind == ability->kind)
			continue;
		struct tours tours = route_rest(sheet, ability);
		for (int i = 0; i < tours.count; i++) {
			struct tour *tour = &tours.items[i];

			if (!is_last && i > 0 && tour->node_count > 2 * owed_nodes)
				break;
			owed_nodes -= tour->node_count;
			for (int stop = 0; stop < tour->node_count; stop++)
				sheet->unrouted[tour->nodes[stop]] = false;
			APPEND(kept.items, kept.count, *tour);
			tour->nodes = NULL;
		}
		tours_free(&tours);
	}
	return kept;
}

/* Loads depend on the length of a round, and the round on how the loads split the tours. */
static struct tours size_and_route(const struct sheet *sheet)
{
	struct district *district = sheet->district;
	double room_h = ROUND_MARGIN * district_round_h(district);

	for (int sizing = 1;; sizing++) {
		for (int i = 0; i < district->node_count; i++) {
			const struct need *need = &sheet->survey->needs[district->nodes[i]];

			sheet->demand_kbytes[district->nodes[i]] =
			    sizing == SIZINGS ? need->buffer_kbytes
			                      : fmin(need->buffer_kbytes, need->rate_kbytes_per_h * room_h);
		}
		struct tours tours = route_district(sheet);
		district->tours_km = 0;
		for (int i = 0; i < tours.count; i++)
			district->tours_km += tours.items[i].length_km;
		if (sizing == SIZINGS || district_round_h(district) <= room_h)
			return tours;
		room_h = ROUND_MARGIN * district_round_h(district);
		tours_free(&tours);
	}
}

static void draw_tours(struct layout *layout)
{
	const struct survey *survey = &layout->survey;
	struct sheet sheet = {
	    .survey = survey,
	    .crew = NEW_ARRAY(const struct ability *, survey->vehicle_count),
	    .demand_kbytes = NEW_ARRAY(double, survey->place_count),
	    .unrouted = NEW_ARRAY(bool, survey->place_count),
	};

	layout->first_tour = NEW_ARRAY(int, layout->districts.count + 1);
	for (int district = 0; district < layout->districts.count; district++) {
		int crew = 0;

		for (vehicle_id id = 0; id < survey->vehicle_count; id++)
			if (layout->districts.of_vehicle[id] == district)
				sheet.crew[crew++] = &survey->abilities[id];
		qsort(sheet.crew, crew, sizeof *sheet.crew, compare_abilities);
		sheet.district = &layout->districts.items[district];

		struct tours tours = size_and_route(&sheet);
		for (int i = 0; i < tours.count; i++) {
			tours.items[i].district = district;
			tours.items[i].crew = crew;
			APPEND(layout->tours.items, layout->tours.count, tours.items[i]);
		}
		free(tours.items);
		layout->first_tour[district + 1] = layout->tours.count;
	}
	free(sheet.crew);
	free(sheet.demand_kbytes);
	free(sheet.unrouted);
}

void layout_update(struct layout *layout, const struct state *state)
{
	struct survey survey = survey_take(state);

	if (survey_equal(&survey, &layout->survey)) {
		survey_free(&survey);
		return;
	}
	layout_free(layout);
	layout->survey = survey;
	layout->districts = districts_draw(&layout->survey);
	draw_tours(layout);
}

void layout_free(struct layout *layout)
{
	survey_free(&layout->survey);
	districts_free(&layout->districts);
	tours_free(&layout->tours);
	free(layout->first_tour);
	layout->first_tour = NULL;
}

struct tours savings_tours(const struct scenario *scenario)
{
	struct chart *chart = chart_new(scenario);
	struct layout layout = {0};
	struct world world;
	struct state state;

	world_init(&world, scenario, WORLD_BELIEF);
	state_build(&state, &world, chart, 0);
	layout_update(&layout, &state);

	const struct tours tours = layout.tours;
	layout.tours = (struct tours){0};
	layout_free(&layout);
	state_free(&state);
	world_free(&world);
	chart_free(chart);
	return tours;
}
