#ifndef SHOAL_CONSOLE_DECIDING_H
#define SHOAL_CONSOLE_DECIDING_H

#include "shoal/console/console.h"

/* Which decision is on the screen, and the operator's answer to it. */

/* Brings the choice up to date with the feed. Unless `at_once`, one that has just been shown stays
 * a moment, so that it can be read. */
void deciding_update(struct console *console, bool at_once);

/* Call after each frame, and before each key. */
void deciding_note_frame(struct console *console);
void deciding_note_arrival(struct console *console);

/* When Enter may answer the choice; INFINITY if that is not yet known. */
double deciding_ready_s(const struct console *console);

/* NULL if there is no choice. */
const struct alternative *deciding_selected(const struct console *console);

void deciding_apply(struct console *console);
void deciding_hold(struct console *console);

/* Stops the countdown of timed mode. */
void deciding_touch(struct console *console);

#endif
