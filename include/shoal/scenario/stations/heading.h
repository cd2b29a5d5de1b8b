#ifndef SHOAL_SCENARIO_STATIONS_HEADING_H
#define SHOAL_SCENARIO_STATIONS_HEADING_H

#include "shoal/scenario/stations/angle.h"
#include "shoal/scenario/stations/cell.h"

/* A column's heading, however it is spelt: "Deploy Lat (°N)", "deploy_lat", "DeployLat". */
struct heading {
	char words[320];   /* with those of its unit, in lower case: " deploy lat n " */
	char letters[128]; /* run together, without what is in brackets: "deploylat" */
};

struct heading heading_read(const char *heading, const char *unit);

/* Each `list` is of words with a space between them. */
bool heading_has_word(const struct heading *heading, const char *list);
bool heading_contains(const struct heading *heading, const char *list);

/* The place in `list` of the heading's letters, from 0; or -1. */
int heading_rank(const struct heading *heading, const char *list);

/* The length that the heading names as its unit, or 0. */
double heading_unit_m(const struct heading *heading);

/* Whether it names a latitude or a longitude, or part of one. */
enum axis heading_axis(const struct heading *heading);

/* Whether it is a GIS's X or Y, which may or may not be degrees. */
enum axis heading_grid_axis(const struct heading *heading);

/* Whether it may stand over whole positions, one in each cell. */
bool heading_names_position(const struct heading *heading);

#endif
