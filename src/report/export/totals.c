#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/model/present.h"
#include "shoal/report/export/export.h"

#include <math.h>

/* The exports of how things stand: at the end, or at each pause of the walk. */

/* Both kinds of position have columns, so that scripts meet the same ones in every file. */
#define POSITION_COLUMNS                                                                           \
	FIGURE_COLUMN("x_km"), FIGURE_COLUMN("y_km"), COLUMN("lat", 7), COLUMN("lon", 7),              \
	    COLUMN("depth_m", 2)

#define NODE_COLUMNS                                                                               \
	COLUMN("visits", 0), FIGURE_COLUMN("generated_kbytes"), FIGURE_COLUMN("collected_kbytes"),     \
	    FIGURE_COLUMN("lost_kbytes"), FIGURE_COLUMN("buffered_kbytes"), FIGURE_COLUMN("fill_pct"), \
	    FIGURE_COLUMN("late_h"), FIGURE_COLUMN("rate_bps"), COLUMN("failed", 0)

#define VEHICLE_COLUMNS                                                                            \
	COLUMN("activity", 0), COLUMN("place", 0), FIGURE_COLUMN("battery_pct"),                       \
	    FIGURE_COLUMN("aboard_kbytes"), FIGURE_COLUMN("travelled_km"),                             \
	    FIGURE_COLUMN("charges_used"), POSITION_COLUMNS

static void put_position(struct table *table, enum frame frame, struct position position)
{
	const bool planar = frame == FRAME_PLANAR;

	table_number(table, planar ? position.east : NAN);
	table_number(table, planar ? position.north : NAN);
	table_number(table, planar ? NAN : position.north);
	table_number(table, planar ? NAN : position.east);
	table_number(table, position.depth_m);
}

static void put_time(struct table *table, const struct walk *walk)
{
	table_number(table, walk->time_h);
	table_text(table, format_utc(round(fold_unix_s(walk->fold, walk->time_h))).text);
}

static void put_node(struct table *table, const struct walk *walk, place_id node)
{
	const struct place *place = &walk->fold->scenario->places[node];
	const struct place_status status = present_place(fold_outcome(walk->fold), node, walk->time_h);

	table_text(table, place->name);
	table_integer(table, status.visits);
	table_number(table, status.generated_kbytes);
	table_number(table, status.collected_kbytes);
	table_number(table, status.lost_kbytes);
	table_number(table, status.level_kbytes);
	table_number(table, 100 * status.level_kbytes / place->buffer_kbytes);
	table_number(table, status.late_h);
	table_number(table, status.rate_kbytes_per_h / KBYTES_PER_H_PER_BPS);
	table_integer(table, status.failed);
}

static void put_vehicle(struct table *table, const struct walk *walk, vehicle_id vehicle)
{
	const struct scenario *scenario = walk->fold->scenario;
	const struct vehicle_status status =
	    present_vehicle(fold_outcome(walk->fold), vehicle, walk->time_h);

	table_text(table, scenario->vehicles[vehicle].name);
	table_text(table, activity_names[status.activity]);
	table_text(table, scenario_place_name(scenario, status.place));
	table_number(table, battery_pct(scenario, vehicle, status.battery_km));
	table_number(table, status.load_kbytes);
	table_number(table, status.travelled_km);
	table_number(table, status.energy_km / vehicle_range_km(&scenario->vehicles[vehicle]));
	put_position(table, scenario->frame, status.position);
}

void export_nodes(struct exporter *exporter)
{
	static const struct column columns[] = {
	    {.name = "node"}, NODE_COLUMNS, {.name = "buffer_kbytes"}, POSITION_COLUMNS, {0}};
	struct walk *walk = &exporter->walk;

	while (walk_on(walk))
		continue;

	const struct scenario *scenario = walk->fold->scenario;
	struct table *table = export_table(exporter, columns);
	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		put_node(table, walk, node);
		table_number(table, scenario->places[node].buffer_kbytes);
		put_position(table, scenario->frame, scenario->places[node].position);
	}
	table_close(table);
}

struct time_spent {
	double hours[LEG_DOWN + 1];
};

void export_vehicles(struct exporter *exporter)
{
	static const struct column columns[] = {
	    {.name = "vehicle"},       VEHICLE_COLUMNS,
	    FIGURE_COLUMN("travel_h"), FIGURE_COLUMN("queue_h"),
	    FIGURE_COLUMN("charge_h"), FIGURE_COLUMN("hold_h"),
	    FIGURE_COLUMN("down_h"),   {0},
	};
	struct walk *walk = &exporter->walk;
	const int count = walk->fold->scenario->vehicle_count;
	struct time_spent *spent = NEW_ARRAY(struct time_spent, count);

	while (walk_on(walk)) {
		const struct leg *leg = walk_ended_leg(walk);

		if (leg)
			spent[leg->vehicle].hours[leg->kind] += leg->end_h - leg->start_h;
	}

	struct table *table = export_table(exporter, columns);
	for (vehicle_id vehicle = 0; vehicle < count; vehicle++) {
		const struct leg open = walk_open_leg(walk, vehicle);

		if (!export_includes(exporter, vehicle))
			continue;
		spent[vehicle].hours[open.kind] += open.end_h - open.start_h;
		put_vehicle(table, walk, vehicle);
		for (int kind = 0; kind < COUNT_OF(spent->hours); kind++)
			table_number(table, spent[vehicle].hours[kind]);
	}
	table_close(table);
	free(spent);
}

void export_series(struct exporter *exporter)
{
	static const struct column columns[] = {
	    TIME_COLUMN("time_h"),
	    {.name = "utc"},
	    FIGURE_COLUMN("generated_kbytes"),
	    FIGURE_COLUMN("collected_kbytes"),
	    FIGURE_COLUMN("delivered_kbytes"),
	    FIGURE_COLUMN("lost_kbytes"),
	    FIGURE_COLUMN("sunk_kbytes"),
	    FIGURE_COLUMN("buffered_kbytes"),
	    FIGURE_COLUMN("aboard_kbytes"),
	    FIGURE_COLUMN("late_node_h"),
	    FIGURE_COLUMN("travelled_km"),
	    FIGURE_COLUMN("charges_used"),
	    {0},
	};
	struct walk *walk = &exporter->walk;
	struct table *table = export_table(exporter, columns);

	while (walk_on(walk)) {
		if (walk->record)
			continue;
		const struct totals totals = present_totals(fold_outcome(walk->fold), walk->time_h);

		put_time(table, walk);
		table_number(table, totals.generated_kbytes);
		table_number(table, totals.collected_kbytes);
		table_number(table, totals.delivered_kbytes);
		table_number(table, totals.lost_kbytes);
		table_number(table, totals.sunk_kbytes);
		table_number(table, totals.buffered_kbytes);
		table_number(table, totals.aboard_kbytes);
		table_number(table, totals.late_node_h);
		table_number(table, totals.travelled_km);
		table_number(table, totals.charges_used);
	}
	table_close(table);
}

void export_node_series(struct exporter *exporter)
{
	static const struct column columns[] = {
	    TIME_COLUMN("time_h"), {.name = "utc"}, {.name = "node"}, NODE_COLUMNS, {0}};
	struct walk *walk = &exporter->walk;
	struct table *table = export_table(exporter, columns);

	while (walk_on(walk)) {
		const struct scenario *scenario = walk->fold->scenario;

		if (walk->record)
			continue;
		for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
			put_time(table, walk);
			put_node(table, walk, node);
		}
	}
	table_close(table);
}

void export_vehicle_series(struct exporter *exporter)
{
	static const struct column columns[] = {
	    TIME_COLUMN("time_h"), {.name = "utc"}, {.name = "vehicle"}, VEHICLE_COLUMNS, {0}};
	struct walk *walk = &exporter->walk;
	struct table *table = export_table(exporter, columns);

	while (walk_on(walk)) {
		if (walk->record)
			continue;
		for (vehicle_id vehicle = 0; vehicle < walk->fold->scenario->vehicle_count; vehicle++) {
			if (!export_includes(exporter, vehicle))
				continue;
			put_time(table, walk);
			put_vehicle(table, walk, vehicle);
		}
	}
	table_close(table);
}
