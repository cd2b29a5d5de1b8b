#include "shoal/model/report.h"

#include "shoal/base/memory.h"

#include <math.h>

#define LARGEST_FIGURE 1e18

const char *const report_kind_names[] = {
    "depart",    "arrive",          "collect",      "queue",        "charge",       "hold",
    "ready",     "status",          "buffer",       "rate",         "fail",         "restore",
    "stranded",  "order_delivered", "order_failed", "contact_lost", "contact_made", "fault",
    "link_down", "link_up",         "rejected",     "traffic",      "burst",        NULL,
};

struct report report_new(enum report_kind kind, double at_h, vehicle_id vehicle, place_id place)
{
	return (struct report){
	    .kind = kind,
	    .at_h = at_h,
	    .vehicle = vehicle,
	    .place = place,
	    .order = NO_ORDER,
	    .dock = NO_DOCK,
	    .charge_h = NAN,
	    .until_h = NAN,
	    .battery_km = NAN,
	    .load_kbytes = NAN,
	    .taken_kbytes = NAN,
	    .buffer_kbytes = NAN,
	    .rate_bps = NAN,
	    .bits = NAN,
	    .position = {NAN, NAN, NAN},
	};
}

static bool has_subjects(const struct report *report, const struct scenario *scenario)
{
	const bool vehicle = report->vehicle >= 0, place = report->place >= 0;
	const bool node = scenario_is_node(scenario, report->place);

	if (report->vehicle < NO_VEHICLE || report->vehicle >= scenario->vehicle_count ||
	    report->place < NO_PLACE || report->place >= scenario->place_count)
		return false;
	switch (report->kind) {
	case REPORT_DEPART:
	case REPORT_ARRIVE:
		return vehicle && place;
	case REPORT_COLLECT:
		return vehicle && node && !isnan(report->taken_kbytes);
	case REPORT_BUFFER:
		return node && !isnan(report->buffer_kbytes);
	case REPORT_BURST:
		return node && !isnan(report->taken_kbytes);
	case REPORT_RATE:
		return node && !isnan(report->rate_bps);
	case REPORT_FAIL:
		return vehicle != place;
	case REPORT_RESTORE:
		return vehicle ? !node : place;
	case REPORT_LINK_DOWN:
	case REPORT_LINK_UP:
	case REPORT_REJECTED:
	case REPORT_TRAFFIC:
		return true;
	default:
		return vehicle;
	}
}

static bool position_can_be(struct position position, enum frame frame)
{
	if (isnan(position.east) || isnan(position.north))
		return isnan(position.east) && isnan(position.north);
	if (fabs(position.depth_m) > 1e5)
		return false;
	if (frame == FRAME_WGS84)
		return fabs(position.north) <= 90 && fabs(position.east) <= 360;
	return fabs(position.north) <= 1e7 && fabs(position.east) <= 1e7;
}

bool report_check(const struct report *report, const struct scenario *scenario, struct error *error)
{
	const char *kind = report_kind_names[report->kind];
	const double figures[] = {
	    report->at_h,          report->charge_h,    report->until_h,
	    report->battery_km,    report->load_kbytes, report->taken_kbytes,
	    report->buffer_kbytes, report->rate_bps,    report->bits,
	};

	if (isnan(report->at_h) || !has_subjects(report, scenario))
		return FAIL(error, "a \"%s\" report lacks its time, vehicle, place or figure", kind);
	for (int i = 0; i < COUNT_OF(figures); i++)
		if (figures[i] < 0 || figures[i] > LARGEST_FIGURE)
			return FAIL(error, "a \"%s\" report has the figure %g, which cannot be", kind,
			            figures[i]);
	if (report->dock < NO_DOCK || report->dock >= MAX_DOCKS || report->count < 0)
		return FAIL(error, "a \"%s\" report has a dock or a count that cannot be", kind);
	if (!position_can_be(report->position, scenario->frame))
		return FAIL(error, "a \"%s\" report has a position that cannot be", kind);
	return true;
}
