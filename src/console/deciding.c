#include "shoal/console/deciding.h"

#include "shoal/base/system.h"
#include "shoal/console/keys.h"
#include "shoal/console/view.h"

#include <math.h>

#define READING_S 2.5      /* a decision that asks nothing stays at least this long */
#define REACTION_S 0.3     /* an Enter that comes sooner was meant for something else */
#define FIRST_REPEAT_S 0.7 /* a key that is held down begins to repeat within this, */
#define REPEAT_S 0.2       /* and then repeats faster than this */

static bool may_wait(const struct console *console, const struct fold *fold)
{
	const struct feed *feed = &console->feed;
	const bool asks = feed->client && fold->mode != MODE_AUTO && fold->stage == STAGE_PROPOSED;

	return console->choice.stage == CHOICE_DECIDED && !asks &&
	       monotonic_s() < console->choice_kept_s;
}

void deciding_update(struct console *console, bool at_once)
{
	struct choice *choice = &console->choice;
	struct listing *listing = &console->listings[VIEW_OVERVIEW];
	const struct fold *fold = recording_fold(console->feed.recording);
	const enum choice_stage stage = choice->stage;
	const int epoch = choice->proposal.epoch;

	choice_follow(choice, fold);
	if (!choice_is_latest(choice, fold) && (at_once || !may_wait(console, fold))) {
		choice_load(choice, console->feed.recording);
		console->guard = (struct guard){.quiet_s = console->guard.quiet_s};
		console->choice_kept_s = monotonic_s() + READING_S;
		if (choice->proposal.epoch != epoch)
			listing->selected = NO_ITEM;
	}
	if (choice->stage == CHOICE_DECIDED &&
	    (stage != CHOICE_DECIDED || choice->proposal.epoch != epoch))
		listing->selected = choice->decision.order.place;
}

void deciding_note_frame(struct console *console)
{
	struct guard *guard = &console->guard;

	if (!console->choice_drawn || !console_scene(console).asking) {
		guard->frame = 0;
	} else if (guard->frame == 0) {
		guard->frame = screen_frames_sent();
		guard->seen_s = 0;
	}
	if (!screen_has_input()) /* what is waiting was typed blind, however late it is read */
		deciding_note_arrival(console);
}

void deciding_note_arrival(struct console *console)
{
	struct guard *guard = &console->guard;

	if (screen_frames_arrived() < guard->frame)
		guard->seen_s = 0;
	else if (guard->seen_s == 0)
		guard->seen_s = monotonic_s();
}

double deciding_ready_s(const struct console *console)
{
	const struct guard *guard = &console->guard;

	if (guard->frame == 0 || guard->seen_s == 0 || guard->sent)
		return INFINITY;
	return fmax(guard->seen_s + REACTION_S, guard->quiet_s);
}

const struct alternative *deciding_selected(const struct console *console)
{
	const struct scene scene = console_scene(console);

	return choice_find(&console->choice,
	                   sheet_selected(&choice_sheet, &scene, &console->listings[VIEW_OVERVIEW]));
}

static struct label numeral(int number)
{
	struct label label;

	STRING_FORMAT(label.text, "%d", number);
	return label;
}

static void note_answer(struct console *console, int epoch)
{
	console->guard.sent = epoch == console->choice.proposal.epoch;
	console->guard.quiet_s = monotonic_s() + FIRST_REPEAT_S;
}

/* A key that goes on repeating stays ignored. */
static void ignore_key(struct console *console)
{
	console->guard.quiet_s = fmax(console->guard.quiet_s, monotonic_s() + REPEAT_S);
}

/* Says so, if the operator cannot have seen the choice yet. */
static bool is_too_soon(struct console *console)
{
	if (monotonic_s() >= deciding_ready_s(console))
		return false;
	console_say(console, STYLE_PLAIN, "Decision %d is new: look at it, then press again",
	            console->choice.proposal.epoch);
	ignore_key(console);
	return true;
}

/* A prompt opens at once, or its answer would be obeyed as keys; but it stays open until the choice
 * has been seen. */
static bool stays_open(struct console *console, const struct prompt *prompt)
{
	if (prompt->number != console->choice.proposal.epoch || !console_scene(console).asking ||
	    !is_too_soon(console))
		return false;
	console->prompt = *prompt;
	STRING_COPY(console->prompt.advice, console->message.text);
	return true;
}

static void send_override(struct console *console, const struct prompt *prompt)
{
	if (stays_open(console, prompt))
		return;
	SEND(console, "override", numeral(prompt->number).text, prompt->name,
	     *prompt->text ? prompt->text : NULL);
	note_answer(console, prompt->number);
}

static void send_hold(struct console *console, const struct prompt *prompt)
{
	if (stays_open(console, prompt))
		return;
	SEND(console, "hold", numeral(prompt->number).text, *prompt->text ? prompt->text : NULL);
	note_answer(console, prompt->number);
}

/* Says why not, if not. */
static bool may_answer(struct console *console, const struct scene *scene)
{
	if (!console->feed.client)
		console_say(console, STYLE_PLAIN, "This is a recording; %s forks a what-if from here",
		            console_key(console, ACTION_FORK).text);
	else if (!client_status(console->feed.client)->in_control)
		console_say(console, STYLE_WARNING, "You are watching; %s takes control",
		            console_key(console, ACTION_CONTROL).text);
	else if (scene->fold->mode == MODE_AUTO)
		console_say(console, STYLE_PLAIN, "Auto mode decides by itself; %s changes the mode",
		            console_key(console, ACTION_MODE).text);
	else if (scene->fold->stage == STAGE_PLANNING)
		console_say(console, STYLE_PLAIN, "Decision %d is still being planned", scene->fold->epoch);
	else if (!scene->asking || console->guard.sent)
		console_say(console, STYLE_PLAIN, "No decision is waiting");
	else
		return true;
	ignore_key(console);
	return false;
}

void deciding_apply(struct console *console)
{
	const struct scene scene = console_scene(console);
	const struct choice *choice = &console->choice;
	const struct alternative *option = deciding_selected(console);
	struct error reason;

	if (!may_answer(console, &scene))
		return;
	const char *name = scenario_place_name(scene.scenario, option->place);
	if (!ruling_is_safe(option->ruling)) {
		choice_explain(choice, scene.scenario, option, &reason);
		console_say(console, STYLE_WARNING, "%s is refused: %s", name, reason.message);
	} else if (option != &choice->options[0]) {
		struct prompt *prompt =
		    console_ask(console, send_override,
		                "Override %d: %s. Reason (optional): ", choice->proposal.epoch, name);

		prompt->number = choice->proposal.epoch;
		STRING_COPY(prompt->name, name);
	} else if (!is_too_soon(console)) {
		SEND(console, "accept", numeral(choice->proposal.epoch).text, name);
		note_answer(console, choice->proposal.epoch);
	}
}

void deciding_hold(struct console *console)
{
	const struct scene scene = console_scene(console);
	const struct proposal *proposal = &console->choice.proposal;

	if (!console->choice_drawn) {
		console->view = console->tab = VIEW_OVERVIEW;
		return;
	}
	if (may_answer(console, &scene))
		console_ask(console, send_hold,
		            "Hold %s for (%s): ", scene.scenario->vehicles[proposal->vehicle].name,
		            format_span(console->choice.state.hold_h).text)
		    ->number = proposal->epoch;
}

void deciding_touch(struct console *console)
{
	const int epoch = console->choice.proposal.epoch;

	if (console_scene(console).asking && !isnan(feed_countdown_s(&console->feed)))
		SEND(console, "touch", numeral(epoch).text);
}
