#ifndef SHOAL_CONSOLE_CONSOLE_H
#define SHOAL_CONSOLE_CONSOLE_H

#include "shoal/console/feed.h"
#include "shoal/console/logbook.h"
#include "shoal/console/prompt.h"

/* One operator's console, on a running mission or on a recording. See shoal-console(1). */

enum view_id {
	VIEW_OVERVIEW,
	VIEW_FLEET,
	VIEW_NODES,
	VIEW_DOCKS,
	VIEW_MAP,
	VIEW_ALARMS,
	VIEW_LOG,
	VIEW_TRENDS,
	TAB_COUNT,
	VIEW_DETAILS = TAB_COUNT, /* these two lie over a tab */
	VIEW_HELP,
	VIEW_COUNT
};

enum ending {
	ENDING_NONE,
	ENDING_LEFT,
	ENDING_TERMINAL_GONE,
	ENDING_MISSION_GONE, /* it stopped or died; the fold says which */
};

/* What the feed has that is not on the screen yet. */
enum news {
	NEWS_NONE,
	NEWS_ROUTINE, /* it can wait for the next regular frame */
	NEWS_PRESSING,
};

/* Keeps Enter from deciding what the operator has not had time to see. */
struct guard {
	long frame;     /* the first of the frames that have shown the open choice, or 0 */
	double seen_s;  /* when that frame had arrived, or 0 */
	double quiet_s; /* until when Enter is taken for a repeat of the one before */
	bool sent;      /* an answer is on its way to the mission */
};

struct map_window {
	int zoom;               /* in steps; 0 shows the whole field */
	struct position centre; /* in km, on the map's plane */
	bool following;         /* it stays centred on what is selected */
	double span_km;         /* of its shorter side, when it was last drawn */
	struct subject found;
};

/* What the console has to say, in place of the key hints. */
struct remark {
	char text[NOTE_SIZE];
	enum style style;
	double until_s;
};

struct console {
	struct preferences preferences;
	struct feed feed;
	struct troubles troubles;
	enum ending ending;

	struct choice choice;
	double choice_kept_s; /* until when a newer decision that asks nothing must wait */
	bool choice_drawn;    /* in this frame */
	struct guard guard;

	enum view_id view, tab;
	struct listing listings[VIEW_COUNT]; /* the overview's is that of the choice */
	struct subject detailed;
	struct map_window map;
	struct logbook log, recent;

	struct pace pace; /* as it was last asked for, */
	double paced_s;   /* and when */

	struct prompt prompt;
	struct remark message;
	bool redraw; /* at once, from what has been folded so far */
	enum news news;
	bool expecting; /* the next status brings the effect of a command */
	bool map_drawn; /* in this frame */
	double load_s;  /* of the last frame, on a slow link */
	double caught_up_s, drawn_s, rung_s;
};

/* The caller opens the feed before the console runs. A fork replaces it. */
struct console *console_new(const struct preferences *preferences);
bool console_run(struct console *console, struct error *error);
void console_free(struct console *console);

/* Forgets all that belongs to the present feed. */
void console_start_afresh(struct console *console);

struct scene console_scene(const struct console *console);

/* Shows a message in place of the key hints, until the next key or for a few seconds. */
void console_say(struct console *console, enum style style, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Opens a prompt, and returns it for the caller to add to. */
struct prompt *console_ask(struct console *console,
                           void (*answer)(struct console *, const struct prompt *),
                           const char *format, ...) PRINTF_LIKE(3, 4);

/* The name of an action's first key; empty if it has none. */
struct label console_key(const struct console *console, enum action action);

#endif
