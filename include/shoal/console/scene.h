#ifndef SHOAL_CONSOLE_SCENE_H
#define SHOAL_CONSOLE_SCENE_H

#include "shoal/console/choice.h"
#include "shoal/console/pen.h"
#include "shoal/model/present.h"

/* The worst alarm that stands for each vehicle and place, gathered once for a frame. */
struct troubles {
	enum severity vehicles[MAX_VEHICLES], places[MAX_PLACES];
};

void troubles_gather(struct troubles *troubles, const struct alarms *alarms, double now_h);

/* What there is to show, and the words for it that views share. It lasts until the feed moves. */
struct scene {
	const struct fold *fold;
	const struct world *world; /* the belief */
	const struct scenario *scenario;
	const struct choice *choice;
	const struct troubles *troubles;
	double now_h;
	bool utc;
	bool uncertain; /* the belief may differ from the truth, so ages and estimates matter */
	bool asking;    /* the choice is open, and this console may make it */
};

/* A vehicle, a place, or neither. */
struct subject {
	vehicle_id vehicle;
	place_id place;
};

#define NO_SUBJECT ((struct subject){NO_VEHICLE, NO_PLACE})
#define VEHICLE_SUBJECT(vehicle) ((struct subject){vehicle, NO_PLACE})
#define PLACE_SUBJECT(place) ((struct subject){NO_VEHICLE, place})

/* "" for neither. */
const char *scene_name(const struct scene *scene, struct subject subject);

/* The best match for part of a name: the whole name, else its beginning, else any of it. */
struct subject scene_find(const struct scene *scene, const char *text, bool with_vehicles);

/* For the columns that are shown only then. */
bool scene_is_uncertain(const struct scene *scene);

struct label scene_rate(const struct scene *scene, place_id node);
struct label scene_time(const struct scene *scene, double time_h);
struct label scene_until(const struct scene *scene, double time_h);
struct label scene_age(const struct scene *scene, double time_h); /* "-" for NAN */

/* "~" before a figure that is an estimate, and otherwise "". */
const char *scene_about(const struct scene *scene, bool estimated);

double scene_fill(const struct scene *scene, place_id node);
double scene_battery(const struct scene *scene, vehicle_id vehicle);
bool scene_battery_is_estimate(const struct scene *scene, vehicle_id vehicle);
double scene_storage(const struct scene *scene, vehicle_id vehicle);

bool alarm_concerns(const struct alarm *alarm, struct subject subject);

/* The alarm of a kind that stands for a subject and is not shelved, or NULL. */
const struct alarm *scene_standing(const struct scene *scene, enum alarm_kind kind,
                                   struct subject subject);

/* The style of the worst alarm that stands for a subject, or else `calm`. */
enum style scene_trouble(const struct scene *scene, struct subject subject, enum style calm);

enum style severity_style(enum severity severity);
const char *severity_sign(enum severity severity);

/* The most severe alarm that is not shelved, preferring those not acknowledged; or NULL. */
const struct alarm *scene_top_alarm(const struct scene *scene);

/* The stops after a vehicle's present destination: the plan's, which is the proposal's while one is
 * open; or else those that it will fly if it hears no more. */
struct route scene_route(const struct scene *scene, vehicle_id vehicle);

void scene_add_stops(const struct scene *scene, const place_id stops[], int count,
                     struct text *text);

/* Adds what a vehicle is doing, as a phrase, and returns the style for it. */
enum style scene_add_activity(const struct scene *scene, vehicle_id vehicle, struct text *text);

/* A bar with its percentage after it. */
void draw_gauge(struct pen *pen, const struct scene *scene, enum style style, double share,
                bool estimated);

/* A name, with a sign after it if it has an alarm. */
void draw_name(struct pen *pen, const struct scene *scene, struct subject subject);

#endif
