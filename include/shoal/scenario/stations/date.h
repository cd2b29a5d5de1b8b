#ifndef SHOAL_SCENARIO_STATIONS_DATE_H
#define SHOAL_SCENARIO_STATIONS_DATE_H

#include "shoal/scenario/stations.h"

/* Seconds since 1970, or NAN. `order` settles only dates such as 01/02/2024. */
double date_parse(const char *cell, enum date_order order);

#endif
