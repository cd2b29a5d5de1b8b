/* A MOOS vehicle steers by UTM metres from an origin of its own. Its node report gives one point in
 * both systems, so the origin need not be configured. */

#include "shoal/link/moos/board.h"

#include <math.h>
#include <proj.h>

#define METRES_PER_DEGREE 111320.0

/* With the wider zones of Norway and Svalbard. */
static int utm_zone(double lat, double lon)
{
	lon = remainder(lon, 360);
	if (lat >= 56 && lat < 64 && lon >= 3 && lon < 12)
		return 32;
	if (lat >= 72 && lat < 84 && lon >= 0 && lon < 42)
		return 31 + 2 * (int)((lon + 3) / 12);
	return (int)((lon + 180) / 6) % 60 + 1;
}

static int origin_zone(const struct node_report *report)
{
	const double lat = report->position.north;
	const double east_deg =
	    report->point.x_m / METRES_PER_DEGREE / fmax(cos(proj_torad(lat)), 0.01);

	return utm_zone(lat - report->point.y_m / METRES_PER_DEGREE, report->position.east - east_deg);
}

static PJ_XY project(PJ *utm, struct position position)
{
	return proj_trans(utm, PJ_FWD,
	                  proj_coord(proj_torad(position.east), proj_torad(position.north), 0, 0))
	    .xy;
}

static struct grid_point utm_offset(const struct node_report *report, struct position position)
{
	PJ_CONTEXT *context = proj_context_create();
	struct grid_point offset = {NAN, NAN};
	char definition[64];

	proj_log_level(context, PJ_LOG_NONE);
	STRING_FORMAT(definition, "+proj=utm +ellps=WGS84 +zone=%d", origin_zone(report));
	PJ *utm = proj_create(context, definition);
	if (utm) {
		const PJ_XY from = project(utm, report->position), to = project(utm, position);

		offset = (struct grid_point){to.x - from.x, to.y - from.y};
	}
	proj_destroy(utm);
	proj_context_destroy(context);
	return offset;
}

struct grid_point grid_point_of(enum frame frame, const struct node_report *report,
                                struct position position)
{
	if (frame == FRAME_PLANAR)
		return (struct grid_point){position.east * 1000, position.north * 1000};

	struct grid_point offset = utm_offset(report, position);
	if (!isfinite(offset.x_m + offset.y_m)) {
		const struct position flat = position_on_plane(frame, report->position, position);

		offset = (struct grid_point){flat.east * 1000, flat.north * 1000};
	}
	return (struct grid_point){report->point.x_m + offset.x_m, report->point.y_m + offset.y_m};
}
