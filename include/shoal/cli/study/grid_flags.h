#ifndef SHOAL_CLI_STUDY_GRID_FLAGS_H
#define SHOAL_CLI_STUDY_GRID_FLAGS_H

#include "shoal/cli/command.h"
#include "shoal/study/sweep.h"

/* What `compare` and `sweep` have in common. */

/* The flags that say which cases there are. */
extern const struct flag grid_flags[];

void grid_flags_print_details(void);

/* Reads those flags, and the operands as scenarios. Free the grid even if it fails. */
enum exit_status grid_flags_read(const struct arguments *arguments, struct grid *grid);

/* Flies a sweep under a progress bar. */
bool grid_fly(const struct sweep *sweep, const char *label, struct error *error);

#endif
