#ifndef TESTS_SUPPORT_FIELD_H
#define TESTS_SUPPORT_FIELD_H

#include "shoal/model/scenario.h"

#include <stdint.h>

/* A small, calm scenario for property tests. Seeds in turn give the awkward cases: one node, more
 * vehicles than nodes, places at the same spot, zero rates, nodes out of range, tiny storage. */
struct scenario *field_random(uint64_t seed);

/* The paper's field on a jittered grid of any size, with a depot for every 8 nodes or so. */
struct scenario *field_grid(int node_count, int vehicle_count, uint64_t seed);

#endif
