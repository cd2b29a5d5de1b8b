#ifndef SHOAL_JOURNAL_ALARM_H
#define SHOAL_JOURNAL_ALARM_H

#include "shoal/model/report.h"

/* Alarms after ISA-18.2: one for each kind and subject, listed until cleared and acknowledged. */

enum alarm_kind {
	ALARM_OVERFLOW_FORESEEN,
	ALARM_OVERFLOW,
	ALARM_OVERDUE,
	ALARM_BATTERY,
	ALARM_DOCK_QUEUE,
	ALARM_DECISION_WAITING,
	ALARM_JOURNAL,
	ALARM_VEHICLE_DOWN,
	ALARM_PLACE_DOWN,
	ALARM_DOCKS_OUT,
	ALARM_RECALLED,
	ALARM_NODE_CHANGED,
	ALARM_CONTACT_LOST,
	ALARM_ORDER_FAILED,
	ALARM_VEHICLE_FAULT,
	ALARM_LINK,
	ALARM_BAD_INPUT,
	ALARM_NOTIFY,
	ALARM_KIND_COUNT,
};

enum severity {
	SEVERITY_NOTICE,
	SEVERITY_WARNING,
	SEVERITY_CRITICAL,
};

enum alarm_action {
	ALARM_RAISE,
	ALARM_CLEAR,
	ALARM_ACKNOWLEDGE,
	ALARM_SHELVE,
};

extern const char *const alarm_kind_names[];
extern const char *const severity_names[];
extern const char *const alarm_action_names[];

struct alarm {
	int id;
	enum alarm_kind kind;
	enum severity severity;
	vehicle_id vehicle;
	place_id place;
	char message[REPORT_TEXT_SIZE];
	double raised_h;
	double shelved_until_h;
	bool standing;
	bool acknowledged;
};

/* The listed alarms: the most severe first, then those that still stand, then the newest. */
struct alarms {
	struct alarm *items;
	int count;
	int next_id;
};

/* `alarm` is the alarm as it is after the action. A shelved one stays listed in any case. */
void alarms_apply(struct alarms *alarms, const struct alarm *alarm);

const struct alarm *alarms_find(const struct alarms *alarms, enum alarm_kind kind,
                                vehicle_id vehicle, place_id place);

static inline bool alarm_is_shelved(const struct alarm *alarm, double now_h)
{
	return now_h < alarm->shelved_until_h;
}

#endif
