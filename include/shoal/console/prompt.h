#ifndef SHOAL_CONSOLE_PROMPT_H
#define SHOAL_CONSOLE_PROMPT_H

#include "shoal/console/pen.h"
#include "shoal/journal/record.h"

/* A question on the bottom row. It is answered with a line of text or, if it has a menu, with the
 * first letter of one of its words. */

struct console;

struct prompt {
	char label[3 * NAME_SIZE];
	char advice[NOTE_SIZE]; /* shown above it */
	const char *const *menu;
	char text[NOTE_SIZE]; /* the answer */
	size_t cursor;

	/* What the question was about when it was asked, whatever has happened since. */
	int number;
	char name[NAME_SIZE];

	void (*answer)(struct console *console, const struct prompt *prompt); /* NULL while closed */
	void (*change)(struct console *console, const char *text);            /* may be NULL */
	void (*complete)(const struct console *console,
	                 struct prompt *prompt); /* for Tab; may be NULL */
};

void prompt_set_text(struct prompt *prompt, const char *text);
void prompt_press(struct console *console, struct prompt *prompt, key_code key);

/* Takes a row off the bottom of the area, or two if it is narrow. */
void prompt_draw(const struct prompt *prompt, struct area *area);

#endif
