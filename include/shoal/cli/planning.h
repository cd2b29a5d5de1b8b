#ifndef SHOAL_CLI_PLANNING_H
#define SHOAL_CLI_PLANNING_H

#include "shoal/cli/command.h"
#include "shoal/model/scenario.h"

#define THREADS_FLAG                                                                               \
	FLAG("threads", FLAG_INTEGER, "N", "threads to use (default: one for each core)", .least = 1,  \
	     .most = 256)

/* The flags of every command that plans a mission. */
extern const struct flag planning_flags[];

void planning_apply_flags(const struct arguments *arguments, struct planner_settings *settings);
int planning_threads(const struct arguments *arguments);

/* Reads a scenario, or the demo for NULL, and lets the flags win over it. */
struct scenario *planning_scenario(const struct arguments *arguments, const char *path,
                                   struct error *error);

#endif
