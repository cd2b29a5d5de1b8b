#ifndef TESTS_SUPPORT_TERMINAL_H
#define TESTS_SUPPORT_TERMINAL_H

#include "support/process.h"

#include <sys/types.h>
#include <vterm.h>

/* A program in a real pseudo-terminal, whose screen is kept by libvterm. */

struct terminal_options {
	int width, height;          /* 80 by 24 if zero */
	const char *environment[4]; /* "NAME=value", or "NAME" to unset; over xterm-256color in UTF-8 */
	bool no_hangup;             /* it is not the program's controlling terminal */
	bool silent;                /* it answers no questions */
};

struct terminal {
	pid_t pid;
	int master; /* -1 once it has hung up */
	int status; /* the program's, as in struct outcome; -1 while it runs */
	bool silent;
	VTerm *vterm;
	struct text output; /* every byte that it has sent */
	struct text screen;
	bool alternate_screen, cursor_visible;
	int bells;
};

struct terminal *terminal_start(struct terminal_options options, const char *const words[]);
#define TERMINAL_SHOAL(options, ...)                                                               \
	terminal_start(options, (const char *const[]){shoal_binary(), __VA_ARGS__, NULL})
#define USUAL_TERMINAL ((struct terminal_options){0})

/* Kills the program if it still runs. */
void terminal_close(struct terminal *terminal);

void terminal_type(struct terminal *terminal, const char *keys);
void terminal_resize(struct terminal *terminal, int width, int height);
void terminal_hang_up(struct terminal *terminal);

/* Takes in what has been sent, waiting for some at most `wait_ms`. Says whether there was any. */
bool terminal_read(struct terminal *terminal, int wait_ms);

/* The rows as they are now, each without its trailing blanks and with a newline. */
const char *terminal_screen(struct terminal *terminal);
bool terminal_shows(struct terminal *terminal, const char *text);

/* These end the process, printing the screen, if what they wait for never happens. */
void terminal_expect(struct terminal *terminal, const char *text);
void terminal_expect_gone(struct terminal *terminal, const char *text);
int terminal_expect_exit(struct terminal *terminal);

/* The cell where some ASCII text begins, at or below a row. Its row is -1 if there is none. */
VTermPos terminal_find(struct terminal *terminal, const char *text, int from_row);
VTermScreenCell terminal_cell(const struct terminal *terminal, VTermPos position);

/* Whether it is as a shell would want it: echo, whole lines, the main screen and a cursor. */
bool terminal_is_restored(struct terminal *terminal);

#define TYPE_UP "\033OA"
#define TYPE_DOWN "\033OB"
#define TYPE_RIGHT "\033OC"
#define TYPE_LEFT "\033OD"
#define TYPE_HOME "\033OH"
#define TYPE_END "\033OF"
#define TYPE_PAGE_UP "\033[5~"
#define TYPE_PAGE_DOWN "\033[6~"
#define TYPE_ESCAPE "\033"

#endif
