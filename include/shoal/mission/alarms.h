#ifndef SHOAL_MISSION_ALARMS_H
#define SHOAL_MISSION_ALARMS_H

#include "shoal/mission/mission.h"

/* Raises the alarms whose conditions hold now, and clears the others. `waited_s` is how long, in
 * real time, the open decision has waited for an operator. */
void alarms_review(struct mission *mission, double waited_s);

/* For an event that has no lasting condition: it stays listed until it is acknowledged. */
void alarms_pulse(struct mission *mission, enum alarm_kind kind, place_id place,
                  const char *message);

/* The record of an action on an alarm, which is given as it is after the action. */
struct record alarms_record(const struct mission *mission, enum alarm_action action,
                            struct alarm alarm);

#endif
