#ifndef SHOAL_CLI_STARTING_H
#define SHOAL_CLI_STARTING_H

#include "shoal/cli/command.h"
#include "shoal/mission/mission.h"

/* What run, resume and fork have in common. A mission's settings are in its journal, so the flags
 * are written there before it starts, and a later resume needs none of them again. */
extern const struct flag starting_flags[];

bool starting_opens_console(const struct arguments *arguments);

/* Refuses flags that cannot work, before anything is written. */
enum exit_status starting_check(const struct arguments *arguments, bool opens_console);

/* Records what the flags change, and flushes. */
bool starting_record_flags(const struct arguments *arguments, struct mission *mission,
                           struct error *error);

/* Runs the mission here, or starts its process and perhaps attaches, as the flags say. Sets
 * `*started` once it is under way. */
enum exit_status starting_go(const struct arguments *arguments, const char *journal, bool *started);

#endif
