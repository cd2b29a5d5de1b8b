#ifndef SHOAL_LINK_LINES_LINE_H
#define SHOAL_LINK_LINES_LINE_H

#include "shoal/base/text.h"
#include "shoal/link/live/live.h"

/* The lines of the bridge protocol. See shoal-link(7). */

enum {
	LINES_VERSION = 1,
	LONGEST_LINE_BYTES = 16384,
	DEEPEST_NESTING = 16,
	ORDER_UNSAID = -2,
};

enum bridge_line_type {
	LINE_HELLO,
	LINE_STATUS,
	LINE_ACK,
	LINE_REFUSE,
	LINE_DEPART,
	LINE_ARRIVE,
	LINE_COLLECT,
	LINE_DOCK,
	LINE_BUFFER,
	LINE_FAULT,
};

enum dock_state {
	DOCK_UNSAID = -1,
	DOCK_QUEUE,
	DOCK_CHARGE,
	DOCK_READY,
};

/* A line from a bridge. What it leaves out is NAN, NO_VEHICLE, NO_PLACE or unsaid. */
struct bridge_line {
	enum bridge_line_type type;
	double unix_s;
	vehicle_id vehicle;
	int order; /* the one that the vehicle holds: NO_ORDER if it has none of this mission's */
	place_id at, to, node;
	enum dock_state dock;
	struct reading reading;
	double collected_kbytes, buffer_kbytes;
	char text[REPORT_TEXT_SIZE];

	double version, time_warp;
	bool docking;
};

bool bridge_line_read(const char *bytes, size_t length, const struct scenario *scenario,
                      const char *mission, struct bridge_line *line, struct error *error);

/* Each adds one line to `out`. A `warp` of 0 is left to the bridge. */
void bridge_hello_write(struct text *out, const struct world *belief, const char *mission,
                        double now_h, double warp);
void bridge_order_write(struct text *out, const struct scenario *scenario, const char *mission,
                        const struct order *order);

#endif
