#ifndef SHOAL_JOURNAL_RECORD_H
#define SHOAL_JOURNAL_RECORD_H

#include "shoal/base/text.h"
#include "shoal/journal/alarm.h"
#include "shoal/model/change.h"
#include "shoal/model/proposal.h"

#include <jansson.h>

/* One line of a journal. See shoal-journal(5). */

enum {
	JOURNAL_FORMAT = 1,
	NOTE_SIZE = 1024,
	PATH_SIZE = 4096,
	ROUTE_UNCHANGED = -1, /* the count of a route that a proposal leaves as it was */
};

enum record_type {
	RECORD_HEADER,
	RECORD_REPORT, /* what the mission heard */
	RECORD_TRUTH,  /* what happened, in a simulation where the two can differ */
	RECORD_EPOCH,  /* planning begins for a vehicle, or begins again */
	RECORD_PROPOSAL,
	RECORD_DECISION,
	RECORD_CHARGE, /* an epoch with the single action "charge" (2c) */
	RECORD_LAPSE,  /* an epoch closed without a decision */
	RECORD_MODE,
	RECORD_POLICY,
	RECORD_CLOCK,
	RECORD_RULES,
	RECORD_CONTROL, /* `who` has control; nobody if it is empty */
	RECORD_NOTE,
	RECORD_ALARM,
	RECORD_CHANGE,
	RECORD_SNAPSHOT,
	RECORD_FORK, /* what came before is the parent's; what follows is simulated */
	RECORD_START,
	RECORD_STOP,
};

enum mode {
	MODE_MANUAL,
	MODE_TIMED,
	MODE_AUTO,
};

enum source {
	SOURCE_ACCEPTED,
	SOURCE_OVERRIDDEN,
	SOURCE_AUTO,
};

extern const char *const record_type_names[];
extern const char *const mode_names[];
extern const char *const source_names[];

struct decision {
	struct order order;
	enum source source;
	place_id recommended;
	double score_cost; /* the best score less the chosen one; NAN if that had none */
};

#define SLOWEST_SPEED 0.001
#define FASTEST_SPEED 1e9
#define LONGEST_MISSION_H 1e7

/* The simulated clock. */
struct pace {
	double speed; /* mission seconds in a real second; INFINITY for as fast as it goes */
	bool paused;
};

/* How a mission treats its operators. */
struct rules {
	double countdown_s;  /* of timed mode */
	double unattended_s; /* until manual mode gives way to auto with nobody attached, or INFINITY */
	double waiting_s;    /* until a decision that waits raises an alarm */
	bool clock_runs;     /* the simulated clock does not wait for an operator */
	double end_h;        /* when the mission stops by itself, or INFINITY */
	char notify[PATH_SIZE];
	char group[NAME_SIZE];
};

struct parent {
	char path[PATH_SIZE]; /* empty if the mission is no fork */
	int epoch;
};

struct record {
	enum record_type type;
	long long seq; /* its line number */
	double time_h;
	int epoch;
	double unix_s;
	char who[NAME_SIZE]; /* the operator; empty if the mission acted by itself */
	char why[NOTE_SIZE]; /* a reason, or a note's text */
	union {
		struct {
			struct scenario *scenario; /* header; owned */
			struct parent parent;      /* header, fork */
		};
		struct report report;     /* report, truth */
		vehicle_id vehicle;       /* epoch, charge, lapse */
		struct proposal proposal; /* owned */
		struct decision decision;
		enum mode mode;
		struct planner_settings planner;
		struct pace pace;
		struct rules rules;
		struct {
			enum alarm_action action;
			struct alarm alarm;
		};
		struct change change;
		json_t *snapshot; /* owned */
	};
};

void record_free(struct record *record);

/* Adds one line of English, without its time. Users' text in it is not yet made safe. */
void record_describe(const struct record *record, const struct scenario *scenario,
                     struct text *line);

#endif
