#include "shoal/report/export/atlas.h"

/* MAVLink's plain-text mission, QGC WPL 110. Item 0 is the home position, to which the heights of
 * the others are relative. */

enum {
	MAV_FRAME_GLOBAL = 0,
	MAV_FRAME_GLOBAL_RELATIVE_ALT = 3,
	MAV_CMD_NAV_WAYPOINT = 16,
};

static void write_item(FILE *stream, int index, struct fix fix, bool continues)
{
	const bool home = index == 0;

	fprintf(stream, "%d\t%d\t%d\t%d\t0\t0\t0\t0\t%.7f\t%.7f\t%.2f\t%d\n", index, home,
	        home ? MAV_FRAME_GLOBAL : MAV_FRAME_GLOBAL_RELATIVE_ALT, MAV_CMD_NAV_WAYPOINT, fix.lat,
	        fix.lon, home ? 0 : fix.height_m, continues);
}

bool export_waypoints(struct exporter *exporter, struct error *error)
{
	struct atlas atlas = atlas_gather(exporter);
	const struct scenario *scenario = atlas.scenario;
	const struct plan plan = atlas_plan(&atlas, exporter->vehicle);

	if (plan.count > 0) {
		fputs("QGC WPL 110\n", exporter->stream);
		write_item(exporter->stream, 0, atlas_fix(&atlas, plan.start), true);
	}
	/* The stops after a depot count on a charge there, so the vehicle must not fly straight on. */
	for (int i = 0; i < plan.count; i++)
		write_item(exporter->stream, i + 1,
		           atlas_fix(&atlas, scenario->places[plan.stops[i]].position),
		           !scenario_is_depot(scenario, plan.stops[i]) || i == plan.count - 1);
	atlas_free(&atlas);
	return plan.count > 0 ||
	       FAIL(error, "%s has no planned route at %s; choose another time with --at",
	            scenario->vehicles[exporter->vehicle].name,
	            format_mission_time(exporter->walk.time_h).text);
}
