#ifndef SHOAL_MODEL_REPORT_H
#define SHOAL_MODEL_REPORT_H

#include "shoal/base/error.h"
#include "shoal/model/order.h"

/* One fact from a link. Each kind lists its subjects, then the figures that it may carry. Any
 * report about a vehicle may carry battery_km and load_kbytes. A node's count, if it keeps one, is
 * of the visits that it has had. */
enum report_kind {
	REPORT_DEPART,          /* vehicle, place; order (NO_ORDER if on its own), until_h */
	REPORT_ARRIVE,          /* vehicle, place; taken_kbytes, buffer_kbytes left behind, count */
	REPORT_COLLECT,         /* vehicle, node; taken_kbytes, in place of the arrival's estimate */
	REPORT_QUEUE,           /* vehicle; dock, charge_h, until_h */
	REPORT_CHARGE,          /* vehicle; dock, until_h */
	REPORT_HOLD,            /* vehicle; order, until_h */
	REPORT_READY,           /* vehicle: its charge or its hold is over */
	REPORT_STATUS,          /* vehicle; position */
	REPORT_BUFFER,          /* node; buffer_kbytes, count */
	REPORT_RATE,            /* node; rate_bps */
	REPORT_FAIL,            /* vehicle or place */
	REPORT_RESTORE,         /* vehicle (and the depot where it is put back), or place */
	REPORT_STRANDED,        /* vehicle */
	REPORT_ORDER_DELIVERED, /* vehicle; order */
	REPORT_ORDER_FAILED,    /* vehicle; order, text */
	REPORT_CONTACT_LOST,    /* vehicle; text. It gets no orders until contact is made. */
	REPORT_CONTACT_MADE,    /* vehicle */
	REPORT_FAULT,           /* vehicle; text, which is empty once the fault is over */
	REPORT_LINK_DOWN,       /* text */
	REPORT_LINK_UP,
	REPORT_REJECTED, /* text: input that the link could not use; count */
	REPORT_TRAFFIC,  /* bits and count of packets, since the last such report */
	REPORT_BURST,    /* node; taken_kbytes, which it made all at once */
};

extern const char *const report_kind_names[];

enum {
	REPORT_TEXT_SIZE = 256,
	NO_DOCK = -1,
};

/* A figure that was not reported is NAN, and the model estimates it. */
struct report {
	enum report_kind kind;
	double at_h; /* when it happened, which may be long before it was heard */
	vehicle_id vehicle;
	place_id place;
	int order;
	int dock;
	int count;
	double charge_h, until_h;
	double battery_km; /* the range that is left */
	double load_kbytes, taken_kbytes, buffer_kbytes;
	double rate_bps;
	double bits;
	struct position position;
	char text[REPORT_TEXT_SIZE];
};

/* A report with no figures yet. */
struct report report_new(enum report_kind kind, double at_h, vehicle_id vehicle, place_id place);

/* Whether it has the subjects that its kind needs, and figures that can be. */
bool report_check(const struct report *report, const struct scenario *scenario,
                  struct error *error);

#endif
