#ifndef SHOAL_CLI_CONSOLES_H
#define SHOAL_CLI_CONSOLES_H

#include "shoal/cli/command.h"

/* The flags of every command that opens the console. */
extern const struct flag console_flags[];

/* Whether the terminal and the user's settings would let a console open. */
bool consoles_can_open(const struct arguments *arguments, struct error *error);

/* Opens the console on a running mission. Afterwards, says how to get back to it. */
enum exit_status consoles_attach(const struct arguments *arguments, const char *journal);
enum exit_status consoles_watch(const struct arguments *arguments, const char *journal);

/* Opens it on a recording. `at` is a time or an epoch as the user typed it, or NULL. */
enum exit_status consoles_replay(const struct arguments *arguments, const char *journal,
                                 const char *at);

#endif
