#ifndef SHOAL_CLI_HELP_H
#define SHOAL_CLI_HELP_H

#include "shoal/cli/command.h"

void help_print_overview(FILE *stream);
void help_print_command(const struct command *command);

/* A term and its meaning, wrapped, for a command's print_details(). */
void help_print_entry(const char *term, const char *meaning);

#endif
