/* The keys that steer a running mission. Each becomes a command of verbs.h. */

#include "shoal/base/system.h"
#include "shoal/console/deciding.h"
#include "shoal/console/keys.h"
#include "shoal/console/view.h"

#include <math.h>
#include <string.h>

#define USUAL_SHELVING "4h"

/* Presses closer than this build on each other, since the journal may not show the last one yet. */
#define PACE_KEPT_S 1.0

/* For a prompt whose `name` is a verb, and whose answer is its operand. */
static void send_operand(struct console *console, const struct prompt *prompt)
{
	if (*prompt->text)
		SEND(console, prompt->name, prompt->text);
}

static void ask_operand(struct console *console, const char *verb, const char *label,
                        const char *const menu[])
{
	struct prompt *prompt = console_ask(console, send_operand, "%s", label);

	STRING_COPY(prompt->name, verb);
	prompt->menu = menu;
}

static void leave(struct console *console, const struct prompt *prompt)
{
	if (strcmp(prompt->text, "stop") == 0)
		SEND(console, "stop");
	else
		console->ending = ENDING_LEFT;
}

static void ask_to_leave(struct console *console)
{
	static const char *const menu[] = {"detach", "stop", NULL};

	console_ask(console, leave, "Leave the mission running, or stop it?")->menu = menu;
}

static void take_control(struct console *console, const struct prompt *prompt)
{
	SEND(console, prompt->text);
}

static void ask_about_control(struct console *console, const struct fold *fold)
{
	static const char *const take[] = {"take", NULL}, *const release[] = {"release", NULL};

	if (client_status(console->feed.client)->in_control)
		console_ask(console, take_control, "You have control.")->menu = release;
	else
		console_ask(console, take_control, "%s has control.",
		            *fold->controller ? fold->controller : "Nobody")
		    ->menu = take;
}

static void change_pace(struct console *console, const struct fold *fold, enum action action)
{
	struct pace *pace = &console->pace;

	if (fold->live) {
		console_say(console, STYLE_PLAIN, "Live vehicles keep their own clock: no pause or speed");
		return;
	}
	if (monotonic_s() > console->paced_s + PACE_KEPT_S)
		*pace = fold->pace;
	console->paced_s = monotonic_s();
	if (action == ACTION_PAUSE) {
		pace->paused = !pace->paused;
		SEND(console, pace->paused ? "pause" : "continue");
	} else {
		pace->speed = keys_next_speed(pace->speed, action == ACTION_FASTER);
		SEND(console, "speed", isinf(pace->speed) ? "max" : format_exact(pace->speed).text);
	}
}

static void shelve(struct console *console, const struct prompt *prompt)
{
	SEND(console, "shelve", format_exact(prompt->number).text,
	     *prompt->text ? prompt->text : USUAL_SHELVING);
}

static void act_on_alarm(struct console *console, const struct scene *scene, enum action action)
{
	const struct alarm *alarm = alarms_selected(console, scene);

	if (*feed_trouble(&console->feed))
		console_say(console, STYLE_PLAIN, "That must wait until the journal can be written");
	else if (!alarm)
		console_say(console, STYLE_PLAIN, "There is no alarm");
	else if (action == ACTION_ACKNOWLEDGE)
		SEND(console, "ack", format_exact(alarm->id).text);
	else
		console_ask(console, shelve, "Shelve alarm %d for (%s; 0 ends it): ", alarm->id,
		            USUAL_SHELVING)
		    ->number = alarm->id;
}

/* For a prompt whose menu is of verbs, and whose `name` is their operand. */
static void send_verb(struct console *console, const struct prompt *prompt)
{
	SEND(console, prompt->text, prompt->name);
}

static void confirm(struct console *console, const char *name, const char *state,
                    const char *const menu[])
{
	struct prompt *prompt = console_ask(console, send_verb, "%s is %s.", name, state);

	STRING_COPY(prompt->name, name);
	prompt->menu = menu;
}

static void change_service(struct console *console, const struct scene *scene, enum action action)
{
	static const char *const fail[] = {"fail", NULL}, *const restore[] = {"restore", NULL},
	                         *const recall[] = {"recall", NULL};
	const struct subject subject = keys_subject(console);
	const struct vehicle_status *vehicle =
	    subject.vehicle == NO_VEHICLE ? NULL : &scene->world->vehicles[subject.vehicle];
	const char *name = scene_name(scene, subject);

	if (!vehicle && (action == ACTION_RECALL || subject.place < 0))
		command_line_open(console, action == ACTION_RECALL ? "recall " : "fail ");
	else if (vehicle ? present_vehicle_is_down(vehicle)
	                 : scene->world->places[subject.place].failed)
		confirm(console, name, "out of action", restore);
	else if (action == ACTION_RECALL && vehicle->recalled)
		confirm(console, name, "recalled", restore);
	else
		confirm(console, name, "in service", action == ACTION_RECALL ? recall : fail);
}

void mission_keys_act(struct console *console, enum action action)
{
	const struct scene scene = console_scene(console);

	switch (action) {
	case ACTION_QUIT:
		ask_to_leave(console);
		break;
	case ACTION_PAUSE:
	case ACTION_FASTER:
	case ACTION_SLOWER:
		change_pace(console, scene.fold, action);
		break;
	case ACTION_MODE:
		ask_operand(console, "mode", "Mode:", mode_names);
		break;
	case ACTION_POLICY:
		ask_operand(console, "policy", "Policy:", policy_names);
		break;
	case ACTION_NOTE:
		ask_operand(console, "note", "Note: ", NULL);
		break;
	case ACTION_HOLD:
		deciding_hold(console);
		break;
	case ACTION_CONTROL:
		ask_about_control(console, scene.fold);
		break;
	case ACTION_ACKNOWLEDGE:
	case ACTION_SHELVE:
		act_on_alarm(console, &scene, action);
		break;
	case ACTION_ACKNOWLEDGE_ALL:
		SEND(console, "ack", "all");
		break;
	case ACTION_RECALL:
	case ACTION_FAIL:
		change_service(console, &scene, action);
		break;
	case ACTION_COMMAND:
		command_line_open(console, "");
		break;
	default:
		break;
	}
}
