#ifndef SHOAL_CLI_CONSOLES_H
#define SHOAL_CLI_CONSOLES_H

#include "shoal/cli/command.h"

/* The flags of every command that opens the console. */
extern const struct flag console_flags[];

/* Whether the terminal and the user's settings would let a console open. */
bool consoles_can_open(const struct arguments *arguments, struct error *error);

/* Opens the console on a running mission. Afterwards, says how to get back to it. */
enum exit_status consoles_attach(const struct arguments *arguments, const char *journal);

#endif
