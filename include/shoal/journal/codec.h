#ifndef SHOAL_JOURNAL_CODEC_H
#define SHOAL_JOURNAL_CODEC_H

#include "shoal/journal/fields.h"
#include "shoal/journal/record.h"

/* What a record holds, beyond its envelope, as JSON. The scenario gives names to vehicles and
 * places; it is NULL for the header. */
json_t *record_to_json(const struct record *record, const struct scenario *scenario);

/* The record's type and epoch must be set already. On failure there is nothing to free. */
bool record_from_json(struct record *record, const json_t *json, const struct scenario *scenario,
                      struct error *error);

/* The parts that snapshots hold too. */
extern const struct field decision_fields[], planner_fields[], pace_fields[], rules_fields[],
    alarm_fields[], node_fields[];

json_t *proposal_to_json(const struct proposal *proposal, const struct scenario *scenario);
bool proposal_from_json(struct proposal *proposal, const json_t *json,
                        const struct scenario *scenario, struct error *error);

/* Routes by vehicle name. One with a count of ROUTE_UNCHANGED is left out. */
json_t *routes_to_json(const struct route routes[], const struct scenario *scenario);
bool routes_from_json(struct route routes[], const json_t *json, const struct scenario *scenario,
                      struct error *error);

#endif
