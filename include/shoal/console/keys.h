#ifndef SHOAL_CONSOLE_KEYS_H
#define SHOAL_CONSOLE_KEYS_H

#include "shoal/console/console.h"

/* What keys do: first the prompt's, then the view's, then one of these two. */
void keys_press(struct console *console, key_code key);

void mission_keys_act(struct console *console, enum action action);
void replay_keys_act(struct console *console, enum action action);

/* What is selected in the present view, and what its rows are filtered by. */
struct subject keys_subject(const struct console *console);
const char *keys_search(const struct console *console);

/* The next of the usual speeds, up or down. The fastest is INFINITY. */
double keys_next_speed(double speed, bool faster);

/* Sends a command of verbs.h. Its reply comes later, as a message. */
void keys_send(struct console *console, const char *const words[]);
#define SEND(console, ...) keys_send(console, (const char *const[]){__VA_ARGS__, NULL})

/* The prompt for any command, with `start` already typed. */
void command_line_open(struct console *console, const char *start);

#endif
