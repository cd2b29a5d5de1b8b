#include "shoal/plan/savings/districts.h"

#include "shoal/base/memory.h"
#include "shoal/plan/savings/clarke_wright.h"

#include <math.h>

/* Strain counts loss first, then lateness, then how near a node comes to either. */
#define LATENESS_WEIGHT 0.1
#define NEARNESS_WEIGHT 0.01

/* Sectors that could each have a crew are joined only for a clear gain. */
#define CLEAR_GAIN 0.8

enum {
	JOINS_IN_VAIN = 3, /* after this many, the search ends */
};

struct drawing {
	const struct survey *survey;
	struct districts districts;
	double mean_rate_kbytes_per_h;
	vehicle_id *by_range; /* the active vehicles, the longest range first */
	int active_count;
};

double district_round_h(const struct district *district)
{
	if (district->crew == 0)
		return INFINITY;
	return (district->tours_km + district->crew * district->ferry_km) / district->pace_kmh;
}

static double node_strain(const struct drawing *drawing, const struct need *need, double round_h)
{
	const double rate = need->rate_kbytes_per_h, full_h = need->buffer_kbytes / rate;
	const double nearness = fmin(1, round_h / fmin(need->revisit_h, full_h));
	double strain = NEARNESS_WEIGHT * nearness * nearness;

	if (round_h > need->revisit_h)
		strain += LATENESS_WEIGHT * (1 - need->revisit_h / round_h);
	if (round_h > full_h)
		strain += rate * (1 - full_h / round_h) / drawing->mean_rate_kbytes_per_h;
	return need->priority * strain;
}

static bool serves(const struct survey *survey, double range_km, place_id node)
{
	return survey_round_trip_km(survey, node) <= range_km;
}

static double district_strain(const struct drawing *drawing, const struct district *district)
{
	const double round_h = district_round_h(district);
	double strain = 0;

	for (int i = 0; i < district->node_count; i++) {
		const place_id node = district->nodes[i];
		const bool served = serves(drawing->survey, district->range_km, node);

		strain += node_strain(drawing, &drawing->survey->needs[node], served ? round_h : INFINITY);
	}
	return strain;
}

static bool is_covered(const struct survey *survey, const struct district *district)
{
	for (int i = 0; i < district->node_count; i++)
		if (district->crew == 0 || !serves(survey, district->range_km, district->nodes[i]))
			return false;
	return true;
}

static bool can_work_in(const struct survey *survey, const struct ability *ability,
                        const struct district *district)
{
	bool useful = false;

	for (int i = 0; i < district->node_count; i++) {
		if (!ability->reaches[survey->needs[district->nodes[i]].depot])
			return false;
		useful = useful || serves(survey, ability->range_km, district->nodes[i]);
	}
	return useful;
}

static void enlist(struct district *district, const struct ability *ability)
{
	district->crew++;
	district->pace_kmh += ability->pace_kmh;
	district->range_km = fmax(district->range_km, ability->range_km);
}

/* The strain that one more vehicle would take off, or -INFINITY if it cannot work there. */
static double relief(const struct drawing *drawing, const struct district *district,
                     const struct ability *ability)
{
	struct district helped = *district;

	if (!can_work_in(drawing->survey, ability, district))
		return -INFINITY;
	enlist(&helped, ability);
	return district_strain(drawing, district) - district_strain(drawing, &helped);
}

/* Each vehicle in turn goes where it helps most. */
static void share_out(struct drawing *drawing)
{
	struct districts *districts = &drawing->districts;
	double *reliefs = NEW_ARRAY(double, districts->count);
	int best = NO_DISTRICT;
	vehicle_id last_kind = NO_VEHICLE;

	for (int i = 0; i < districts->count; i++) {
		districts->items[i].crew = 0;
		districts->items[i].pace_kmh = districts->items[i].range_km = 0;
	}
	for (int turn = 0; turn < drawing->active_count; turn++) {
		const struct ability *ability = &drawing->survey->abilities[drawing->by_range[turn]];
		const int changed = best;

		best = NO_DISTRICT;
		for (int i = 0; i < districts->count; i++) {
			if (i == changed || ability->kind != last_kind)
				reliefs[i] = relief(drawing, &districts->items[i], ability);
			if (reliefs[i] > (best == NO_DISTRICT ? -INFINITY : reliefs[best]))
				best = i;
		}
		last_kind = ability->kind;
		districts->of_vehicle[drawing->by_range[turn]] = best;
		if (best != NO_DISTRICT)
			enlist(&districts->items[best], ability);
	}
	free(reliefs);
}

/* A depot's sector, with its tours as the vehicle of the longest range would fly them. */
static struct district draw_sector(const struct drawing *drawing, place_id depot,
                                   const double demand_kbytes[])
{
	const struct survey *survey = drawing->survey;
	const struct ability *ability = NULL;
	struct district sector = {0};
	struct tours tours = {0};

	for (int turn = 0; !ability && turn < drawing->active_count; turn++)
		if (survey->abilities[drawing->by_range[turn]].reaches[depot])
			ability = &survey->abilities[drawing->by_range[turn]];
	if (!ability)
		return sector;
	for (place_id node = survey->depot_count; node < survey->place_count; node++)
		if (survey->needs[node].depot == depot && serves(survey, ability->range_km, node))
			APPEND(sector.nodes, sector.node_count, node);
	clarke_wright(&(struct routing){survey->chart, depot, sector.nodes, sector.node_count,
	                                demand_kbytes, ability->range_km, ability->storage_kbytes},
	              &tours);
	for (int i = 0; i < tours.count; i++)
		sector.tours_km += tours.items[i].length_km;
	tours_free(&tours);
	return sector;
}

static void draw_sectors(struct drawing *drawing)
{
	const struct survey *survey = drawing->survey;
	struct districts *districts = &drawing->districts;
	double *demand_kbytes = NEW_ARRAY(double, survey->place_count);

	for (place_id node = survey->depot_count; node < survey->place_count; node++) {
		const struct need *need = &survey->needs[node];

		demand_kbytes[node] = fmin(need->buffer_kbytes, need->rate_kbytes_per_h * need->revisit_h);
		drawing->mean_rate_kbytes_per_h +=
		    need->rate_kbytes_per_h / (survey->place_count - survey->depot_count);
	}
	for (place_id depot = 0; depot < survey->depot_count; depot++) {
		const struct district sector = draw_sector(drawing, depot, demand_kbytes);

		districts->of_depot[depot] = sector.node_count ? districts->count : NO_DISTRICT;
		if (sector.node_count)
			districts->items[districts->count++] = sector;
	}
	free(demand_kbytes);
}

static struct drawing begin_drawing(const struct survey *survey)
{
	struct drawing drawing = {
	    .survey = survey,
	    .districts.items = NEW_ARRAY(struct district, survey->depot_count),
	    .districts.of_depot = NEW_ARRAY(int, survey->depot_count),
	    .districts.of_vehicle = NEW_ARRAY(int, survey->vehicle_count),
	    .by_range = NEW_ARRAY(vehicle_id, survey->vehicle_count),
	};

	for (vehicle_id id = 0; id < survey->vehicle_count; id++) {
		drawing.districts.of_vehicle[id] = NO_DISTRICT;
		if (!survey->abilities[id].active)
			continue;
		int slot = drawing.active_count++;
		for (; slot > 0 && survey->abilities[drawing.by_range[slot - 1]].range_km <
		                       survey->abilities[id].range_km;
		     slot--)
			drawing.by_range[slot] = drawing.by_range[slot - 1];
		drawing.by_range[slot] = id;
	}
	draw_sectors(&drawing);
	return drawing;
}

struct union_plan {
	int from, into; /* `into` is NO_DISTRICT if there is nothing to join */
	double gap_km;
};

static bool are_connected(const struct drawing *drawing, place_id a, place_id b)
{
	for (int turn = 0; turn < drawing->active_count; turn++) {
		const bool *reaches = drawing->survey->abilities[drawing->by_range[turn]].reaches;

		if (reaches[a] && reaches[b])
			return true;
	}
	return false;
}

/* The district that makes, with this one, the least flying in a round. */
static struct union_plan find_partner(const struct drawing *drawing, int from)
{
	const struct districts *districts = &drawing->districts;
	struct union_plan plan = {from, NO_DISTRICT, 0};
	double least_km = INFINITY;

	for (place_id a = 0; a < drawing->survey->depot_count; a++) {
		if (districts->of_depot[a] != from)
			continue;
		for (place_id b = 0; b < drawing->survey->depot_count; b++) {
			const int into = districts->of_depot[b];

			if (into == NO_DISTRICT || into == from)
				continue;
			const struct district *partner = &districts->items[into];
			const double gap_km = chart_row_km(drawing->survey->chart, a)[b];
			const double km =
			    (partner->tours_km + partner->ferry_km) / fmax(1, partner->crew) + 2 * gap_km;
			if (km < least_km && are_connected(drawing, a, b)) {
				plan = (struct union_plan){from, into, gap_km};
				least_km = km;
			}
		}
	}
	return plan;
}

/* The lightest district is next to be joined, and one with nodes that nobody serves before all. */
static struct union_plan choose_union(const struct drawing *drawing, bool *is_needed)
{
	struct union_plan chosen = {NO_DISTRICT, NO_DISTRICT, 0};
	double least_km = INFINITY;

	*is_needed = false;
	for (int i = 0; i < drawing->districts.count; i++) {
		const struct district *district = &drawing->districts.items[i];
		const bool needy = !is_covered(drawing->survey, district);
		const double km = (district->tours_km + district->ferry_km) / fmax(1, district->crew);

		if (needy == *is_needed ? km >= least_km : !needy)
			continue;
		const struct union_plan plan = find_partner(drawing, i);
		if (plan.into == NO_DISTRICT)
			continue;
		chosen = plan;
		least_km = km;
		*is_needed = needy;
	}
	return chosen;
}

static void join(struct drawing *drawing, const struct union_plan *plan)
{
	struct districts *districts = &drawing->districts;
	struct district *from = &districts->items[plan->from], *into = &districts->items[plan->into];
	const int last = --districts->count;

	for (int i = 0; i < from->node_count; i++)
		APPEND(into->nodes, into->node_count, from->nodes[i]);
	into->tours_km += from->tours_km;
	into->ferry_km += from->ferry_km + 2 * plan->gap_km;
	free(from->nodes);
	*from = districts->items[last];
	for (place_id depot = 0; depot < drawing->survey->depot_count; depot++) {
		int *district = &districts->of_depot[depot];

		if (*district == plan->from)
			*district = plan->into;
		if (*district == last)
			*district = plan->from;
	}
}

static struct districts clone_districts(const struct drawing *drawing)
{
	const struct districts *districts = &drawing->districts;
	struct districts clone = {
	    .items = CLONE_ARRAY(districts->items, districts->count),
	    .count = districts->count,
	    .of_depot = CLONE_ARRAY(districts->of_depot, drawing->survey->depot_count),
	    .of_vehicle = CLONE_ARRAY(districts->of_vehicle, drawing->survey->vehicle_count),
	};

	for (int i = 0; i < clone.count; i++)
		clone.items[i].nodes = CLONE_ARRAY(clone.items[i].nodes, clone.items[i].node_count);
	return clone;
}

struct districts districts_draw(const struct survey *survey)
{
	struct drawing drawing = begin_drawing(survey);
	struct districts best = {0};
	double best_strain = INFINITY;

	for (int in_vain = 0; in_vain < JOINS_IN_VAIN;) {
		double strain = 0;
		bool must_join;

		share_out(&drawing);
		const struct union_plan plan = choose_union(&drawing, &must_join);
		for (int i = 0; i < drawing.districts.count; i++)
			strain += district_strain(&drawing, &drawing.districts.items[i]);
		if (!must_join && (!best.items || strain < CLEAR_GAIN * best_strain)) {
			districts_free(&best);
			best = clone_districts(&drawing);
			best_strain = strain;
			in_vain = 0;
		} else if (best.items) {
			in_vain++;
		}
		if (plan.into == NO_DISTRICT)
			break;
		join(&drawing, &plan);
	}
	districts_free(&drawing.districts);
	free(drawing.by_range);
	return best;
}

void districts_free(struct districts *districts)
{
	for (int i = 0; i < districts->count; i++)
		free(districts->items[i].nodes);
	free(districts->items);
	free(districts->of_depot);
	free(districts->of_vehicle);
	*districts = (struct districts){0};
}
