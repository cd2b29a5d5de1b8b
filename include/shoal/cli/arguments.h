#ifndef SHOAL_CLI_ARGUMENTS_H
#define SHOAL_CLI_ARGUMENTS_H

#include "shoal/cli/command.h"

/* A command's flags from all its lists, and --help last. NULL past the end. */
const struct flag *command_flag(const struct command *command, int index);

/* argv[0] is the command's name. With --help, the number of operands is not checked. */
bool arguments_parse(struct arguments *arguments, int argc, char *argv[], struct error *error);
void arguments_free(struct arguments *arguments);

#endif
