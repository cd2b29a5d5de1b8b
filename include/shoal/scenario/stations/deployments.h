#ifndef SHOAL_SCENARIO_STATIONS_DEPLOYMENTS_H
#define SHOAL_SCENARIO_STATIONS_DEPLOYMENTS_H

#include "shoal/scenario/stations/columns.h"

/* A row that has a position. Several may be of the same station. */
struct deployment {
	struct station station; /* its name is NULL if the row has none */
	int row;
	bool lacks_depth, is_dry;
};

struct deployments {
	struct deployment *items;
	int count;
};

/* Reads the rows that the user's conditions choose. */
bool deployments_read(struct intake *intake, const struct columns *columns,
                      struct deployments *deployments);

/* Keeps the latest of each station, in the place of its first. */
bool deployments_merge(struct intake *intake, const struct columns *columns,
                       struct deployments *deployments);

void deployments_free(struct deployments *deployments);

#endif
