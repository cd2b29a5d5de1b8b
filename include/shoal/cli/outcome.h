#ifndef SHOAL_CLI_OUTCOME_H
#define SHOAL_CLI_OUTCOME_H

#include "shoal/cli/progress.h"
#include "shoal/journal/summary.h"
#include "shoal/mission/simulation.h"

/* Prints a JSON value on one line, and takes it over. */
void outcome_print_json(json_t *json);

/* Prints a mission's totals; beside its parent's at the same time, if it is a fork. */
void outcome_print_totals(const struct summary *summary, const struct parent *parent);

/* The summary as JSON, with a fork's parent under "parent". */
json_t *outcome_to_json(const struct summary *summary, const struct parent *parent);

/* A simulation that shows a progress bar, and ends early and tidily on SIGINT or SIGTERM. */
struct watched_simulation {
	struct simulation simulation;
	struct progress progress;
	double from_h;
};

void outcome_watch(struct watched_simulation *watched);

/* Clears the bar. Fails if the simulation was cut short. */
bool outcome_unwatch(struct watched_simulation *watched, struct error *error);

#endif
