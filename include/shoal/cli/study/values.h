#ifndef SHOAL_CLI_STUDY_VALUES_H
#define SHOAL_CLI_STUDY_VALUES_H

#include "shoal/cli/command.h"
#include "shoal/study/grid.h"

/* Reads a list such as "1,2,5..8,10..50:10", each value by the rules of `flag`, and drops repeats.
 * Free the items even if it fails. */
bool values_parse(const struct flag *flag, const char *text, struct values *values,
                  struct error *error);

/* Replaces `values` with the lists given to a flag of that name, however often it was typed. */
bool values_read(const struct arguments *arguments, const struct flag *flag, struct values *values,
                 struct error *error);

#endif
