#ifndef SHOAL_SCENARIO_JSON_H
#define SHOAL_SCENARIO_JSON_H

#include "shoal/base/error.h"
#include "shoal/model/scenario.h"

#include <jansson.h>

/* The form in which a journal holds its scenario: the file's own keys, with every default written
 * out so that a later release cannot change it. Reading checks it as strictly as a file. */
json_t *scenario_to_json(const struct scenario *scenario);
struct scenario *scenario_from_json(const json_t *json, struct error *error);

/* Checks a node that an operator adds or moves, by the same rules. */
bool scenario_check_node(const struct scenario *scenario, const struct place *node,
                         struct error *error);

#endif
