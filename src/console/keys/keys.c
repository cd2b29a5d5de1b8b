#include "shoal/console/keys.h"

#include "shoal/base/memory.h"
#include "shoal/console/deciding.h"
#include "shoal/console/view.h"

#include <math.h>

double keys_next_speed(double speed, bool faster)
{
	static const double speeds[] = {1,    2,    5,    10,    30,    60,     120,    300,     600,
	                                1200, 1800, 3600, 10800, 36000, 108000, 360000, INFINITY};
	int next = faster ? 0 : COUNT_OF(speeds) - 1;

	while (faster && next < COUNT_OF(speeds) - 1 && speeds[next] <= speed)
		next++;
	while (!faster && next > 0 && speeds[next] >= speed)
		next--;
	return faster ? speeds[next] : fmin(speeds[next], speed);
}

void keys_send(struct console *console, const char *const words[])
{
	if (!client_send(console->feed.client, words))
		console_say(console, STYLE_WARNING, "The mission is not taking commands");
}

static void search(struct console *console, const char *text)
{
	const struct view *view = views[console->view];
	const struct scene scene = console_scene(console);

	if (view->find)
		view->find(console, &scene, text);
	else
		STRING_COPY(console->listings[console->view].search, text);
}

static void keep_search(struct console *console, const struct prompt *prompt)
{
	search(console, prompt->text);
}

static void open_search(struct console *console)
{
	const struct view *view = views[console->view];

	if (view->find || view->sheet)
		console_ask(console, keep_search, "Find: ")->change = search;
	else
		console_say(console, STYLE_PLAIN, "There is nothing to find in this view");
}

const char *keys_search(const struct console *console)
{
	return console->view == VIEW_LOG ? console->log.search
	                                 : console->listings[console->view].search;
}

struct subject keys_subject(const struct console *console)
{
	const struct view *view = views[console->view];
	const struct scene scene = console_scene(console);
	const struct subject subject = view->subject ? view->subject(console, &scene) : NO_SUBJECT;

	/* A replay may have gone back to before a node was added. */
	return subject.place < scene.scenario->place_count ? subject : NO_SUBJECT;
}

static void open_over_tab(struct console *console, enum view_id view)
{
	console->view = console->view == view ? console->tab : view;
	console->listings[view].top = 0;
}

static void open_details(struct console *console)
{
	console->detailed = keys_subject(console);
	if (console->detailed.vehicle != NO_VEHICLE || console->detailed.place >= 0)
		open_over_tab(console, VIEW_DETAILS);
	else
		console_say(console, STYLE_PLAIN, "Nothing is selected; %s shows the decision",
		            console_key(console, ACTION_OVERVIEW).text);
}

static void open_tab(struct console *console, int tab)
{
	console->view = console->tab = (enum view_id)((tab + TAB_COUNT) % TAB_COUNT);
}

static void go_back(struct console *console)
{
	if (*keys_search(console))
		search(console, "");
	else
		open_tab(console, console->view == console->tab ? VIEW_OVERVIEW : (int)console->tab);
}

static void act_anywhere(struct console *console, enum action action)
{
	if (action >= ACTION_OVERVIEW && action <= ACTION_TRENDS)
		open_tab(console, action - ACTION_OVERVIEW);
	else if (action == ACTION_NEXT_VIEW || action == ACTION_PREVIOUS_VIEW)
		open_tab(console, (int)console->tab + (action == ACTION_NEXT_VIEW ? 1 : -1));
	else if (action == ACTION_HELP)
		open_over_tab(console, VIEW_HELP);
	else if (action == ACTION_SELECT || action == ACTION_DETAILS)
		open_details(console);
	else if (action == ACTION_BACK || (action == ACTION_QUIT && console->view != console->tab))
		go_back(console);
	else if (action == ACTION_FIND)
		open_search(console);
	else if (action == ACTION_UTC)
		console->preferences.utc = !console->preferences.utc;
	else if (console->feed.client)
		mission_keys_act(console, action);
	else
		replay_keys_act(console, action);
}

static void act(struct console *console, enum action action)
{
	const struct view *view = views[console->view];
	const struct scene scene = console_scene(console);

	if (view->act && view->act(console, &scene, action))
		return;
	if (!view->sheet || !sheet_act(view->sheet, &scene, &console->listings[console->view], action))
		act_anywhere(console, action);
}

void keys_press(struct console *console, key_code key)
{
	const enum scope scope = console->feed.client ? SCOPE_MISSION : SCOPE_REPLAY;
	const enum action action = keymap_find(&console->preferences.keymap, scope, key);

	deciding_touch(console);
	console->message.until_s = 0;
	if (action == ACTION_REDRAW && (key < ' ' || !console->prompt.answer))
		screen_repaint();
	else if (console->prompt.answer)
		prompt_press(console, &console->prompt, key);
	else if (action != ACTION_NONE)
		act(console, action);
}
