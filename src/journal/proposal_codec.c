#include "shoal/base/memory.h"
#include "shoal/journal/codec.h"

static const struct field foresight_fields[] = {
    FIELD(struct foresight, span_h, .kind = FIELD_REAL),
    FIELD(struct foresight, collected_kbytes, .kind = FIELD_REAL),
    FIELD(struct foresight, lost_kbytes, .kind = FIELD_REAL),
    FIELD(struct foresight, late_node_h, .kind = FIELD_REAL),
    FIELD(struct foresight, then, .kind = FIELD_STOPS),
    {0},
};

static const struct field candidate_fields[] = {
    FIELD(struct candidate, place, .kind = FIELD_TARGET, .required = true),
    FIELD(struct candidate, offered, .kind = FIELD_BOOL),
    FIELD(struct candidate, takes_h, .kind = FIELD_REAL),
    FIELD(struct candidate, reward, .kind = FIELD_REAL),
    FIELD(struct candidate, cost_to_go, .kind = FIELD_REAL),
    FIELD(struct candidate, score, .kind = FIELD_REAL),
    FIELD(struct candidate, foresight, .kind = FIELD_OBJECT, .fields = foresight_fields),
    {0},
};

static const struct field proposal_fields[] = {
    FIELD(struct proposal, vehicle, .kind = FIELD_VEHICLE, .required = true),
    FIELD(struct proposal, policy, .kind = FIELD_WORD, .words = policy_names),
    FIELD(struct proposal, revision, .kind = FIELD_INT),
    FIELD(struct proposal, brief, .kind = FIELD_BOOL),
    FIELD(struct proposal, planning_ms, .kind = FIELD_REAL),
    FIELD(struct proposal, best, .kind = FIELD_INT, .least = -1),
    {0},
};

static const struct field route_fields[] = {
    {.name = "stops", .kind = FIELD_STOPS, .size = sizeof(struct route)},
    {0},
};

json_t *routes_to_json(const struct route routes[], const struct scenario *scenario)
{
	json_t *json = json_object();

	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		if (routes[vehicle].count != ROUTE_UNCHANGED)
			json_object_set_new(json, scenario->vehicles[vehicle].name,
			                    fields_write(route_fields, &routes[vehicle], scenario));
	return json;
}

bool routes_from_json(struct route routes[], const json_t *json, const struct scenario *scenario,
                      struct error *error)
{
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++) {
		const json_t *route = json_object_get(json, scenario->vehicles[vehicle].name);

		if (route && !fields_read(route_fields, route, &routes[vehicle], scenario, error))
			return false;
	}
	return true;
}

json_t *proposal_to_json(const struct proposal *proposal, const struct scenario *scenario)
{
	json_t *json = fields_write(proposal_fields, proposal, scenario), *candidates = json_array();

	for (int i = 0; i < proposal->candidate_count; i++)
		json_array_append_new(candidates,
		                      fields_write(candidate_fields, &proposal->candidates[i], scenario));
	json_object_set_new(json, "candidates", candidates);
	if (proposal->routes)
		json_object_set_new(json, "routes", routes_to_json(proposal->routes, scenario));
	return json;
}

static bool read_proposal(struct proposal *proposal, const json_t *json,
                          const struct scenario *scenario, struct error *error)
{
	const json_t *candidates = json_object_get(json, "candidates");
	const json_t *routes = json_object_get(json, "routes");
	const int count = (int)json_array_size(candidates);

	if (!fields_read(proposal_fields, json, proposal, scenario, error))
		return false;
	if (proposal->best < 0 || proposal->best >= count || count > scenario->place_count + 1)
		return FAIL(error, "the proposal has too few candidates, or too many");

	proposal->candidates = NEW_ARRAY(struct candidate, count);
	proposal->candidate_count = count;
	for (int i = 0; i < count; i++)
		if (!fields_read(candidate_fields, json_array_get(candidates, i), &proposal->candidates[i],
		                 scenario, error))
			return false;
	if (!routes)
		return true;

	proposal->routes = NEW_ARRAY(struct route, scenario->vehicle_count);
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		proposal->routes[vehicle].count = ROUTE_UNCHANGED;
	return routes_from_json(proposal->routes, routes, scenario, error);
}

bool proposal_from_json(struct proposal *proposal, const json_t *json,
                        const struct scenario *scenario, struct error *error)
{
	if (read_proposal(proposal, json, scenario, error))
		return true;
	proposal_free(proposal);
	return false;
}
