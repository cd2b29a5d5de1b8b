/* The commands of keeping watch: modes, the clock, notes, alarms and control. */

#include "shoal/base/units.h"
#include "shoal/base/words.h"
#include "shoal/mission/alarms.h"
#include "shoal/mission/server/handlers.h"
#include "shoal/mission/server/service.h"

#include <math.h>
#include <strings.h>

static bool choose_word(struct call *call, const char *const names[], const char *what, int *index)
{
	call->wrong_usage = !words_parse(names, what, call->words[0], index, &call->answer);
	return !call->wrong_usage;
}

bool handle_mode(struct call *call)
{
	struct record record = mission_record(call->mission, RECORD_MODE);
	int mode;

	if (!choose_word(call, mode_names, "mode", &mode))
		return false;
	record.mode = (enum mode)mode;
	if (!call_commit(call, &record))
		return false;
	call->server->vigil.touched = false;
	call->server->vigil.countdown_s = call->mission->fold.rules.countdown_s;
	return true;
}

bool handle_policy(struct call *call)
{
	struct record record = mission_record(call->mission, RECORD_POLICY);
	int policy;

	if (!choose_word(call, policy_names, "policy", &policy))
		return false;
	record.planner = call->mission->fold.planner;
	record.planner.policy = (enum policy)policy;
	return call_commit(call, &record);
}

static bool set_pace(struct call *call, struct pace pace)
{
	struct record record = mission_record(call->mission, RECORD_CLOCK);

	if (call->mission->fold.live)
		return FAIL(&call->answer,
		            "a live mission runs on its vehicles' clock: it has no pause or speed");
	record.pace = pace;
	return call_commit(call, &record);
}

bool handle_pause(struct call *call)
{
	return set_pace(call, (struct pace){call->mission->fold.pace.speed, .paused = true});
}

bool handle_continue(struct call *call)
{
	return set_pace(call, (struct pace){call->mission->fold.pace.speed, .paused = false});
}

bool handle_speed(struct call *call)
{
	struct pace pace = {INFINITY, call->mission->fold.pace.paused};

	if (strcasecmp(call->words[0], "max") != 0 &&
	    !(parse_number(call->words[0], &pace.speed) && pace.speed >= SLOWEST_SPEED &&
	      pace.speed <= FASTEST_SPEED))
		return MISUSE(call, "the speed must be a number from %g to %g, or max", SLOWEST_SPEED,
		              FASTEST_SPEED);
	return set_pace(call, pace);
}

bool handle_note(struct call *call)
{
	struct record record = mission_record(call->mission, RECORD_NOTE);

	return call_text(call, 0, record.why) && (record.why[0] || MISUSE(call, "the note is empty")) &&
	       call_commit(call, &record);
}

static bool find_alarm(struct call *call, struct alarm *alarm)
{
	const struct alarms *alarms = &call->mission->fold.alarms;
	long long id;

	if (!parse_integer(call->words[0], &id))
		return MISUSE(call, "\"%.80s\" is not an alarm's number", call->words[0]);
	for (int i = 0; i < alarms->count; i++) {
		*alarm = alarms->items[i];
		if (alarm->id == id)
			return true;
	}
	return FAIL(&call->answer, "alarm %lld is not listed", id);
}

static struct record acknowledgement(const struct call *call, struct alarm alarm)
{
	alarm.acknowledged = true;

	struct record record = alarms_record(call->mission, ALARM_ACKNOWLEDGE, alarm);
	STRING_COPY(record.who, call->peer->user);
	return record;
}

/* They share one sync, as there may be hundreds. */
static bool acknowledge_all(struct call *call)
{
	const struct alarms *alarms = &call->mission->fold.alarms;
	int count = 0;

	for (int i = alarms->count - 1; i >= 0; i--) {
		const struct record record = acknowledgement(call, alarms->items[i]);

		if (alarms->items[i].acknowledged)
			continue;
		mission_log(call->mission, &record);
		count++;
	}
	error_set(&call->answer, "%d alarm%s acknowledged", count, count == 1 ? "" : "s");
	return mission_flush(call->mission, WRITE_AND_SYNC, &call->answer);
}

bool handle_ack(struct call *call)
{
	struct alarm alarm;

	if (strcasecmp(call->words[0], "all") == 0)
		return acknowledge_all(call);
	if (!find_alarm(call, &alarm))
		return false;

	struct record record = acknowledgement(call, alarm);
	return call_commit(call, &record);
}

bool handle_shelve(struct call *call)
{
	struct alarm alarm;
	double span_h;

	if (!call_span(call, call->words[1], 0, &span_h) || !find_alarm(call, &alarm))
		return false;
	alarm.shelved_until_h = span_h > 0 ? call->mission->now_h + span_h : 0;

	struct record record = alarms_record(call->mission, ALARM_SHELVE, alarm);
	return call_commit(call, &record);
}

bool handle_take(struct call *call)
{
	service_give_control(call->server, call->peer);
	error_set(&call->answer, "you have control");
	return true;
}

bool handle_release(struct call *call)
{
	service_give_control(call->server, NULL);
	error_set(&call->answer, "nobody has control");
	return true;
}

bool handle_stop(struct call *call)
{
	server_stop(call->server, call->peer->user, "");
	error_set(&call->answer, "mission stopped%s",
	          call->mission->troubled ? ", but its last records could not be written" : "");
	return true;
}
