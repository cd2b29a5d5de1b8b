#include "shoal/console/scene.h"

#include <math.h>
#include <string.h>

/* A figure that has been carried on for longer than this is an estimate. */
#define FRESH_H (5.0 / 60)

const char *scene_name(const struct scene *scene, struct subject subject)
{
	if (subject.vehicle != NO_VEHICLE)
		return scene->scenario->vehicles[subject.vehicle].name;
	return scenario_place_name(scene->scenario, subject.place);
}

struct subject scene_find(const struct scene *scene, const char *text, bool with_vehicles)
{
	const int places = scene->scenario->place_count;
	const int count = places + (with_vehicles ? scene->scenario->vehicle_count : 0);
	struct subject found = NO_SUBJECT;
	int best = 0;

	for (int i = 0; *text && i < count; i++) {
		const struct subject subject = i < places ? PLACE_SUBJECT(i) : VEHICLE_SUBJECT(i - places);
		const char *name = scene_name(scene, subject), *match = strcasestr(name, text);
		const int likeness = (match != NULL) + (match == name) + (strcasecmp(name, text) == 0);

		if (likeness > best) {
			found = subject;
			best = likeness;
		}
	}
	return found;
}

bool scene_is_uncertain(const struct scene *scene)
{
	return scene->uncertain;
}

struct label scene_rate(const struct scene *scene, place_id node)
{
	const double bps = scene->world->places[node].rate_kbytes_per_h / KBYTES_PER_H_PER_BPS;
	const int power = bps >= 999.5e3 ? 2 : bps >= 999.5;
	struct label label;

	STRING_FORMAT(label.text, "%s%.3g %sbps",
	              scene_about(scene, !scene->world->places[node].predictor.stated),
	              bps / pow(1000, power),
	              power == 2   ? "M"
	              : power == 1 ? "k"
	                           : "");
	return label;
}

struct label scene_time(const struct scene *scene, double time_h)
{
	struct label label;

	if (!scene->utc)
		return format_mission_time(time_h);
	const struct label iso = format_utc(scene->fold->started_unix_s + time_h * SECONDS_PER_H);
	STRING_FORMAT(label.text, "%.5s %.5sZ", iso.text + strlen("2026-"),
	              iso.text + strlen("2026-03-01T"));
	return label;
}

struct label scene_until(const struct scene *scene, double time_h)
{
	return format_span(time_h - scene->now_h);
}

struct label scene_age(const struct scene *scene, double time_h)
{
	return isnan(time_h) ? (struct label){"-"} : format_span(scene->now_h - time_h);
}

const char *scene_about(const struct scene *scene, bool estimated)
{
	return scene->uncertain && estimated ? "~" : "";
}

double scene_fill(const struct scene *scene, place_id node)
{
	return present_place(scene->world, node, scene->now_h).level_kbytes /
	       scene->scenario->places[node].buffer_kbytes;
}

double scene_battery(const struct scene *scene, vehicle_id vehicle)
{
	return present_vehicle(scene->world, vehicle, scene->now_h).battery_km /
	       vehicle_range_km(&scene->scenario->vehicles[vehicle]);
}

bool scene_battery_is_estimate(const struct scene *scene, vehicle_id vehicle)
{
	const struct vehicle_status *status = &scene->world->vehicles[vehicle];
	const bool changing =
	    status->activity == ACTIVITY_TRAVEL || status->activity == ACTIVITY_CHARGE;

	return scene->uncertain &&
	       (status->battery_estimated || (changing && scene->now_h > status->heard_h + FRESH_H));
}

double scene_storage(const struct scene *scene, vehicle_id vehicle)
{
	return scene->world->vehicles[vehicle].load_kbytes /
	       scene->scenario->vehicles[vehicle].storage_kbytes;
}

enum style severity_style(enum severity severity)
{
	static const enum style styles[] = {STYLE_HEADING, STYLE_WARNING, STYLE_CRITICAL};

	return styles[severity];
}

const char *severity_sign(enum severity severity)
{
	static const char *const signs[] = {"i", "!", "!!"};

	return signs[severity];
}

bool alarm_concerns(const struct alarm *alarm, struct subject subject)
{
	return subject.vehicle != NO_VEHICLE ? alarm->vehicle == subject.vehicle
	                                     : subject.place >= 0 && alarm->place == subject.place;
}

const struct alarm *scene_standing(const struct scene *scene, enum alarm_kind kind,
                                   struct subject subject)
{
	const struct alarm *alarm =
	    alarms_find(&scene->fold->alarms, kind, subject.vehicle, subject.place);

	return alarm && alarm->standing && !alarm_is_shelved(alarm, scene->now_h) ? alarm : NULL;
}

void troubles_gather(struct troubles *troubles, const struct alarms *alarms, double now_h)
{
	memset(troubles, 0, sizeof *troubles);
	for (int i = alarms->count - 1; i >= 0; i--) {
		const struct alarm *alarm = &alarms->items[i];

		if (!alarm->standing || alarm_is_shelved(alarm, now_h))
			continue;
		if (alarm->vehicle != NO_VEHICLE)
			troubles->vehicles[alarm->vehicle] = alarm->severity;
		if (alarm->place >= 0)
			troubles->places[alarm->place] = alarm->severity;
	}
}

enum style scene_trouble(const struct scene *scene, struct subject subject, enum style calm)
{
	const enum severity severity = subject.vehicle != NO_VEHICLE
	                                   ? scene->troubles->vehicles[subject.vehicle]
	                                   : scene->troubles->places[subject.place];

	return severity == SEVERITY_NOTICE ? calm : severity_style(severity);
}

static int claim_on_attention(const struct alarm *alarm)
{
	return alarm->standing ? (alarm->acknowledged ? 1 : 3) : (alarm->acknowledged ? 0 : 2);
}

const struct alarm *scene_top_alarm(const struct scene *scene)
{
	const struct alarms *alarms = &scene->fold->alarms;
	const struct alarm *top = NULL;
	int top_claim = 0;

	for (int i = 0; i < alarms->count; i++) {
		const struct alarm *alarm = &alarms->items[i];

		if (!alarm_is_shelved(alarm, scene->now_h) && claim_on_attention(alarm) > top_claim) {
			top = alarm;
			top_claim = claim_on_attention(alarm);
		}
	}
	return top;
}

struct route scene_route(const struct scene *scene, vehicle_id vehicle)
{
	const struct vehicle_status *status = &scene->world->vehicles[vehicle];
	const struct fold *fold = scene->fold;
	const bool proposed = fold->stage == STAGE_PROPOSED && fold->proposal.routes;
	const struct route *plan = proposed ? &fold->proposal.routes[vehicle] : &fold->routes[vehicle];
	const bool planned = plan->count > 0 && !status->out_of_contact;
	const place_id *stops = planned ? plan->stops : status->ahead.places;
	const int count = planned ? plan->count : status->ahead.count;
	struct route route = {0};

	for (int i = 0; i < count && !present_vehicle_is_down(status); i++)
		if (i == 0 || stops[i] != stops[i - 1])
			route.stops[route.count++] = stops[i];
	return route;
}

void scene_add_stops(const struct scene *scene, const place_id stops[], int count,
                     struct text *text)
{
	for (int i = 0; i < count; i++)
		text_printf(text, "%s%s", i > 0 ? " " : "", scenario_place_name(scene->scenario, stops[i]));
}

static void add_wait(const struct scene *scene, vehicle_id vehicle, const char *place,
                     struct text *text)
{
	const struct fold *fold = scene->fold;
	const char *why = "ready";

	if (fold->deciding == vehicle && fold->stage == STAGE_PLANNING)
		why = "planning";
	else if (fold->deciding == vehicle)
		why = scene->asking ? "waiting for you" : "waiting for a decision";
	text_printf(text, "at %s, %s", place, why);
}

static void add_plain_activity(const struct scene *scene, vehicle_id vehicle, struct text *text)
{
	const struct vehicle_status *status = &scene->world->vehicles[vehicle];
	const char *place = scenario_place_name(scene->scenario, status->place);
	const struct label until = scene_until(scene, status->until_h);

	switch (status->activity) {
	case ACTIVITY_WAITING:
		add_wait(scene, vehicle, place, text);
		break;
	case ACTIVITY_ORDERED:
		text_printf(text, "at %s, order %s: %s", place, order_status_names[status->order_status],
		            scenario_place_name(scene->scenario, status->order.place));
		break;
	case ACTIVITY_TRAVEL:
		if (status->until_h < scene->now_h)
			text_printf(text, "to %s, due %s ago", place, scene_age(scene, status->until_h).text);
		else
			text_printf(text, "to %s, arrives in %s", place, until.text);
		break;
	case ACTIVITY_DOCKING:
		text_printf(text, "docking at %s", place);
		break;
	case ACTIVITY_QUEUE:
		text_printf(text, "queued at %s, dock free in %s", place,
		            scene_until(scene, status->charge_h).text);
		break;
	case ACTIVITY_CHARGE:
		text_printf(text, "charging at %s, full in %s", place, until.text);
		break;
	case ACTIVITY_HOLD:
		text_printf(text, "holding at %s for %s", place, until.text);
		break;
	case ACTIVITY_FAILED:
	case ACTIVITY_STRANDED:
		text_printf(text, "%s near %s", activity_names[status->activity], place);
		break;
	}
}

enum style scene_add_activity(const struct scene *scene, vehicle_id vehicle, struct text *text)
{
	const struct vehicle_status *status = &scene->world->vehicles[vehicle];
	const bool down = present_vehicle_is_down(status);
	const size_t start = text->length;

	if (!down && status->out_of_contact)
		text_add_string(text, "no contact; ");
	else if (!down && status->order_status == ORDER_FAILED)
		text_add_string(text, "order failed; ");
	if (!down && *status->fault)
		text_add_string(text, "fault; ");
	const bool troubled = text->length > start;
	if (status->recalled)
		text_add_string(text, "recalled; ");
	add_plain_activity(scene, vehicle, text);

	if (down || troubled)
		return down ? STYLE_CRITICAL : STYLE_WARNING;
	return scene->asking && scene->fold->deciding == vehicle ? STYLE_ASKING : STYLE_PLAIN;
}

void draw_gauge(struct pen *pen, const struct scene *scene, enum style style, double share,
                bool estimated)
{
	struct pen bar =
	    pen_take(pen, pen_room(pen) - (int)strlen(scene->uncertain ? " ~100%" : " 100%"));

	pen_bar(&bar, style, share);
	pen_right(pen, style == STYLE_GAUGE ? STYLE_PLAIN : style, "%s%.0f%%",
	          scene_about(scene, estimated), 100 * fmin(fmax(share, 0), 1));
}

void draw_name(struct pen *pen, const struct scene *scene, struct subject subject)
{
	const enum style style = scene_trouble(scene, subject, STYLE_PLAIN);

	if (style != STYLE_PLAIN)
		pen_right(pen, style, "!");
	pen_name(pen, style, scene_name(scene, subject));
}
