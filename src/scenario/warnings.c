#include "shoal/scenario/warnings.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/base/units.h"
#include "shoal/model/chart.h"
#include "shoal/model/network.h"
#include "shoal/scenario/space.h"

#include <math.h>

enum {
	MOST_NAMES_LISTED = 12,
};

struct survey {
	const struct scenario *scenario;
	struct chart *chart;
	double *reach_km; /* for each depot, the longest range that can get there, or 0 */
	double fastest_kmh, largest_kbytes;

	/* Two lower bounds on the distance that the fleet must fly in an hour. */
	double touring_kmh, carrying_kmh;
	struct warnings warnings;
};

#define WARN(survey, about, top_key, ...)                                                          \
	do {                                                                                           \
		struct warning warning = {.place = (about), .key = (top_key)};                             \
		error_set(&warning.text, __VA_ARGS__);                                                     \
		APPEND((survey)->warnings.items, (survey)->warnings.count, warning);                       \
	} while (0)

double vehicle_usable_km(const struct vehicle *vehicle, const struct sea *sea)
{
	return vehicle_range_km(vehicle) * (1 - vehicle->reserve_pct / 100) /
	       (1 + sea->energy_noise_pct / 100);
}

double vehicle_sustained_kmh(const struct vehicle *vehicle)
{
	return vehicle_range_km(vehicle) / (vehicle->endurance_h + vehicle->recharge_h);
}

double node_kbytes_per_h(const struct place *node)
{
	return node->rate_bps * KBYTES_PER_H_PER_BPS +
	       (node->burst_every_h > 0 ? node->burst_kbytes / node->burst_every_h : 0);
}

double node_fill_h(const struct place *node)
{
	return node_kbytes_per_h(node) > 0 ? node->buffer_kbytes / node_kbytes_per_h(node) : INFINITY;
}

/* Spreads each vehicle's range over the depots that it can hop between, the longest first. */
static void find_reach(struct survey *survey)
{
	const struct scenario *scenario = survey->scenario;
	double *reach_km = survey->reach_km;
	bool *done = NEW_ARRAY(bool, scenario->depot_count);

	for (vehicle_id id = 0; id < scenario->vehicle_count; id++) {
		const struct vehicle *vehicle = &scenario->vehicles[id];

		reach_km[vehicle->start] =
		    fmax(reach_km[vehicle->start], vehicle_usable_km(vehicle, &scenario->sea));
		survey->fastest_kmh = fmax(survey->fastest_kmh, vehicle_speed_kmh(vehicle));
		survey->largest_kbytes = fmax(survey->largest_kbytes, vehicle->storage_kbytes);
	}
	for (int round = 0; round < scenario->depot_count; round++) {
		place_id from = NO_PLACE;

		for (place_id depot = 0; depot < scenario->depot_count; depot++)
			if (!done[depot] && (from == NO_PLACE || reach_km[depot] > reach_km[from]))
				from = depot;
		done[from] = true;
		for (place_id to = 0; to < scenario->depot_count; to++)
			if (chart_row_km(survey->chart, from)[to] <= reach_km[from])
				reach_km[to] = fmax(reach_km[to], reach_km[from]);
	}
	free(done);
}

static place_id nearest_depot(const struct survey *survey, place_id node)
{
	place_id nearest = 0;

	for (place_id depot = 1; depot < survey->scenario->depot_count; depot++)
		if (chart_row_km(survey->chart, depot)[node] < chart_row_km(survey->chart, nearest)[node])
			nearest = depot;
	return nearest;
}

static bool check_range(struct survey *survey, place_id node, place_id home)
{
	const struct place *places = survey->scenario->places;
	const double home_km = chart_row_km(survey->chart, home)[node];

	for (place_id depot = 0; depot < survey->scenario->depot_count; depot++)
		if (survey->reach_km[depot] > 0 &&
		    chart_row_km(survey->chart, depot)[node] + home_km <= survey->reach_km[depot])
			return true;
	if (survey->reach_km[home] == 0)
		WARN(survey, node, NULL,
		     "%s is out of range: no vehicle can get to its nearest depot, %s; start one there",
		     places[node].name, places[home].name);
	else
		WARN(survey, node, NULL,
		     "%s is out of range: the round trip from %s is %.1f km, and a charge is good for "
		     "%.1f km; put a depot nearer",
		     places[node].name, places[home].name, 2 * home_km, survey->reach_km[home]);
	return false;
}

static void check_return(struct survey *survey, place_id id, place_id home)
{
	const struct place *node = &survey->scenario->places[id];
	const char *depot = survey->scenario->places[home].name;
	const double trip_h = 2 * chart_row_km(survey->chart, home)[id] / survey->fastest_kmh;

	if (node_fill_h(node) < trip_h)
		WARN(survey, id, NULL,
		     "%s will overflow: its buffer fills in %s, faster than anyone could return (%s to %s "
		     "and back); it needs %s or more",
		     node->name, format_span(node_fill_h(node)).text, format_span(trip_h).text, depot,
		     format_size(trip_h * node_kbytes_per_h(node)).text);
	else if (node->burst_kbytes > node->buffer_kbytes)
		WARN(survey, id, NULL, "%s will overflow: a burst of %s does not fit its buffer of %s",
		     node->name, format_size(node->burst_kbytes).text,
		     format_size(node->buffer_kbytes).text);
	if (node->revisit_h * survey->scenario->vehicle_count < trip_h)
		WARN(survey, id, NULL,
		     "%s will be overdue: it is due every %s, but it takes %s to %s and back; raise "
		     "revisit_h",
		     node->name, format_span(node->revisit_h).text, format_span(trip_h).text, depot);
}

static double neighbour_km(const struct point points[], int count, place_id place)
{
	double least = INFINITY;

	for (place_id other = 0; other < count; other++) {
		const double squared = space_squared_km(points[place], points[other]);

		if (squared < least && other != place)
			least = squared;
	}
	return sqrt(least);
}

static void check_nodes(struct survey *survey)
{
	const struct scenario *scenario = survey->scenario;
	struct point *points = NEW_ARRAY(struct point, scenario->place_count);

	for (place_id place = 0; place < scenario->place_count; place++)
		points[place] = space_point(scenario->frame, scenario->places[place].position);
	for (place_id id = scenario->depot_count; id < scenario->place_count; id++) {
		const struct place *node = &scenario->places[id];
		const place_id home = nearest_depot(survey, id);

		if (!check_range(survey, id, home))
			continue;
		check_return(survey, id, home);
		survey->touring_kmh += neighbour_km(points, scenario->place_count, id) /
		                       fmin(node_fill_h(node), node->revisit_h);
		survey->carrying_kmh += 2 * chart_row_km(survey->chart, home)[id] *
		                        node_kbytes_per_h(node) / survey->largest_kbytes;
	}
	free(points);
}

static void check_fleet(struct survey *survey)
{
	const struct scenario *scenario = survey->scenario;
	const double needed_kmh = fmax(survey->touring_kmh, survey->carrying_kmh);
	double flown_kmh = 0, dock_h_per_km = INFINITY;
	int docks = 0;

	for (vehicle_id id = 0; id < scenario->vehicle_count; id++) {
		const struct vehicle *vehicle = &scenario->vehicles[id];

		flown_kmh += vehicle_sustained_kmh(vehicle);
		dock_h_per_km = fmin(dock_h_per_km, vehicle->recharge_h / vehicle_range_km(vehicle));
	}
	for (place_id depot = 0; depot < scenario->depot_count; depot++)
		docks += scenario->places[depot].docks;

	if (needed_kmh > flown_kmh)
		WARN(survey, NO_PLACE, "vehicles",
		     "the fleet cannot keep up: to %s it must fly at least %.0f km a day, and it can fly "
		     "%.0f; add %s",
		     needed_kmh == survey->touring_kmh ? "visit every node in time" : "carry the data home",
		     24 * needed_kmh, 24 * flown_kmh,
		     needed_kmh == survey->touring_kmh ? "vehicles" : "vehicles or storage");
	else if (needed_kmh * dock_h_per_km > docks)
		WARN(survey, NO_PLACE, "depots",
		     "the docks cannot keep up: charging takes at least %.1f of them, and there are %d",
		     needed_kmh * dock_h_per_km, docks);
}

static void name_part(const struct scenario *scenario, const struct network *network, int part,
                      struct text *names)
{
	int count = 0;

	for (place_id place = 0; place < scenario->place_count; place++)
		if (network->places[place].part == part && count++ < MOST_NAMES_LISTED)
			text_printf(names, "%s%.40s", count > 1 ? ", " : "", scenario->places[place].name);
	if (count > MOST_NAMES_LISTED)
		text_printf(names, " and %d more", count - MOST_NAMES_LISTED);
	text_add_string(names, count == 1 ? " is" : " are");
}

static void check_network(struct survey *survey)
{
	const struct scenario *scenario = survey->scenario;
	struct network network;

	if (scenario->acoustic.loss_pct == 100)
		WARN(survey, NO_PLACE, "acoustic", "every packet is lost; lower loss_pct");
	network_build(&network, scenario, NULL);
	for (int part = 1; part <= network.part_count; part++) {
		const struct network_gap gap = network_gap(&network, scenario, part);
		struct text names = {0};

		name_part(scenario, &network, part, &names);
		WARN(survey, gap.inside, NULL,
		     "%s cut off from the acoustic network: the hop from %s to %s is %.1f km, and range_km "
		     "is %g",
		     text_string(&names), scenario_place_name(scenario, gap.inside),
		     scenario_place_name(scenario, gap.outside), gap.km, scenario->acoustic.range_km);
		text_free(&names);
	}
	network_free(&network);
}

static void check_events(struct survey *survey)
{
	const struct scenario *scenario = survey->scenario;
	bool *failed = NEW_ARRAY(bool, scenario->place_count + scenario->vehicle_count);

	for (int i = 0; i < scenario->event_count; i++) {
		const struct event *event = &scenario->events[i];
		const bool is_place = event->place != NO_PLACE;

		if (event->kind != EVENT_FAIL && event->kind != EVENT_RESTORE)
			continue;
		bool *down = &failed[is_place ? event->place : scenario->place_count + event->vehicle];
		if (event->kind == EVENT_RESTORE && !*down)
			WARN(survey, NO_PLACE, "events", "%s is restored at %g h, but has not failed by then",
			     is_place ? scenario->places[event->place].name
			              : scenario->vehicles[event->vehicle].name,
			     event->at_h);
		*down = event->kind == EVENT_FAIL;
	}
	free(failed);
}

struct warnings scenario_warnings(const struct scenario *scenario)
{
	struct survey survey = {
	    .scenario = scenario,
	    .chart = chart_new(scenario),
	    .reach_km = NEW_ARRAY(double, scenario->depot_count),
	};

	find_reach(&survey);
	check_nodes(&survey);
	check_fleet(&survey);
	if (scenario->acoustic.present)
		check_network(&survey);
	check_events(&survey);
	if (scenario->link.command && scenario->link.kind != LINK_LINES)
		WARN(&survey, NO_PLACE, "link", "command is never run; it needs kind = \"lines\"");
	chart_free(survey.chart);
	free(survey.reach_km);
	return survey.warnings;
}
