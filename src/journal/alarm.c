#include "shoal/journal/alarm.h"

#include "shoal/base/memory.h"

#include <string.h>

const char *const alarm_kind_names[] = {
    "overflow_foreseen",
    "overflow",
    "overdue",
    "battery",
    "dock_queue",
    "decision_waiting",
    "journal",
    "vehicle_down",
    "place_down",
    "docks_out",
    "recalled",
    "node_changed",
    "contact_lost",
    "order_failed",
    "vehicle_fault",
    "link",
    "bad_input",
    "notify",
    NULL,
};
const char *const severity_names[] = {"notice", "warning", "critical", NULL};
const char *const alarm_action_names[] = {"raise", "clear", "acknowledge", "shelve", NULL};

const struct alarm *alarms_find(const struct alarms *alarms, enum alarm_kind kind,
                                vehicle_id vehicle, place_id place)
{
	for (int i = 0; i < alarms->count; i++) {
		const struct alarm *alarm = &alarms->items[i];

		if (alarm->kind == kind && alarm->vehicle == vehicle && alarm->place == place)
			return alarm;
	}
	return NULL;
}

static bool comes_before(const struct alarm *a, const struct alarm *b)
{
	if (a->severity != b->severity)
		return a->severity > b->severity;
	return a->standing != b->standing ? a->standing : a->id > b->id;
}

void alarms_apply(struct alarms *alarms, const struct alarm *alarm)
{
	const struct alarm *old = alarms_find(alarms, alarm->kind, alarm->vehicle, alarm->place);
	int at = 0;

	if (old) {
		const int index = (int)(old - alarms->items);

		memmove(&alarms->items[index], old + 1, (--alarms->count - index) * sizeof *old);
	}
	if (alarm->id >= alarms->next_id)
		alarms->next_id = alarm->id + 1;
	if (!alarm->standing && alarm->acknowledged && alarm->shelved_until_h == 0)
		return;

	RESIZE_ARRAY(alarms->items, alarms->count + 1);
	while (at < alarms->count && comes_before(&alarms->items[at], alarm))
		at++;
	memmove(&alarms->items[at + 1], &alarms->items[at], (alarms->count++ - at) * sizeof *alarm);
	alarms->items[at] = *alarm;
}
