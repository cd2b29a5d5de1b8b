#ifndef SHOAL_CLI_STUDY_LISTING_H
#define SHOAL_CLI_STUDY_LISTING_H

#include "shoal/cli/command.h"
#include "shoal/study/sweep.h"

/* Prints a shell command for each case that is still to fly. Each runs from any folder, and prints
 * its result. */
bool listing_print(FILE *stream, const struct arguments *arguments, const struct sweep *sweep,
                   struct error *error);

#endif
