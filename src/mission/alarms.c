#include "shoal/mission/alarms.h"

#include "shoal/base/memory.h"
#include "shoal/mission/conditions.h"

struct record alarms_record(const struct mission *mission, enum alarm_action action,
                            struct alarm alarm)
{
	struct record record = mission_record(mission, RECORD_ALARM);

	record.action = action;
	record.alarm = alarm;
	return record;
}

static void log_action(struct mission *mission, enum alarm_action action, struct alarm alarm)
{
	const struct record record = alarms_record(mission, action, alarm);

	mission_log(mission, &record);
}

static struct alarm raise_alarm(struct mission *mission, struct alarm alarm)
{
	const struct alarms *alarms = &mission->fold.alarms;
	const struct alarm *listed = alarms_find(alarms, alarm.kind, alarm.vehicle, alarm.place);

	alarm.id = alarms->next_id;
	alarm.raised_h = mission->now_h;
	alarm.shelved_until_h =
	    listed && listed->severity >= alarm.severity ? listed->shelved_until_h : 0;
	alarm.standing = true;
	log_action(mission, ALARM_RAISE, alarm);
	return alarm;
}

static void clear_alarm(struct mission *mission, struct alarm alarm)
{
	alarm.standing = false;
	log_action(mission, ALARM_CLEAR, alarm);
}

void alarms_pulse(struct mission *mission, enum alarm_kind kind, place_id place,
                  const char *message)
{
	const struct alarm *listed = alarms_find(&mission->fold.alarms, kind, NO_VEHICLE, place);
	const enum severity severity = kind == ALARM_JOURNAL ? SEVERITY_CRITICAL : SEVERITY_NOTICE;
	struct alarm alarm = {
	    .kind = kind, .severity = severity, .vehicle = NO_VEHICLE, .place = place};

	if (listed && !listed->acknowledged && severity == SEVERITY_NOTICE)
		return;
	STRING_COPY(alarm.message, message);
	clear_alarm(mission, raise_alarm(mission, alarm));
}

/* A place in a table of every alarm that there could be. */
static size_t slot_of(const struct scenario *scenario, const struct alarm *alarm)
{
	const int subjects = 1 + scenario->place_count + scenario->vehicle_count;
	const int subject =
	    1 + (alarm->vehicle != NO_VEHICLE ? scenario->place_count + alarm->vehicle : alarm->place);

	return (size_t)alarm->kind * subjects + subject;
}

void alarms_review(struct mission *mission, double waited_s)
{
	const struct scenario *scenario = mission->fold.scenario;
	const struct conditions conditions = conditions_find(mission, waited_s);
	const int listed_count = mission->fold.alarms.count;
	struct alarm *listed = CLONE_ARRAY(mission->fold.alarms.items, listed_count);
	const struct alarm last_slot = {.kind = ALARM_KIND_COUNT, .vehicle = NO_VEHICLE};
	const struct alarm **unraised = NEW_ARRAY(const struct alarm *, slot_of(scenario, &last_slot));

	for (int i = 0; i < conditions.count; i++)
		unraised[slot_of(scenario, &conditions.items[i])] = &conditions.items[i];

	for (struct alarm *alarm = listed; alarm < listed + listed_count; alarm++) {
		const struct alarm **condition = &unraised[slot_of(scenario, alarm)];
		const bool comes_back =
		    alarm->shelved_until_h > 0 && !alarm_is_shelved(alarm, mission->now_h);

		if (comes_back) {
			alarm->shelved_until_h = 0;
			log_action(mission, ALARM_SHELVE, *alarm);
		}
		/* One that has grown worse, or comes off the shelf unanswered, is raised afresh. */
		if (alarm->standing && !*condition)
			clear_alarm(mission, *alarm);
		else if (alarm->standing && (*condition)->severity <= alarm->severity &&
		         !(comes_back && !alarm->acknowledged))
			*condition = NULL;
	}
	for (int i = 0; i < conditions.count; i++)
		if (unraised[slot_of(scenario, &conditions.items[i])])
			raise_alarm(mission, conditions.items[i]);

	free(unraised);
	free(listed);
	free(conditions.items);
}
