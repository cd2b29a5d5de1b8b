#ifndef TESTS_SUPPORT_DESK_H
#define TESTS_SUPPORT_DESK_H

#include "support/running.h"
#include "support/terminal.h"

/* An operator at a console. */

/* Returns once the console is up. */
struct terminal *desk_attach(const struct running *running, struct terminal_options options);

/* Waits until a decision is on the screen and Enter would accept it. */
void desk_await(struct terminal *terminal, int epoch);

/* Accepts a decision with Enter, and waits until the mission has taken it. */
void desk_accept(struct terminal *terminal, struct running *running, int epoch);

/* Types keys, and waits for the text that they should bring. */
void desk_press(struct terminal *terminal, const char *keys, const char *text);

/* Types keys that end the console; checks that it ends well, and closes the terminal. */
void desk_leave(struct terminal *terminal, const char *keys);

/* As WAIT_UNTIL(), while the terminal goes on reading and answering. */
#define WATCH_UNTIL(terminal, condition) WAIT_UNTIL((terminal_read(terminal, 0), (condition)))

#endif
