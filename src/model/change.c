/* Which of an operator's changes make sense. */

#include "shoal/model/present.h"

#include <stddef.h>

const char *const change_kind_names[] = {"fail",     "restore",   "recall", "docks",
                                         "add_node", "move_node", NULL};

static bool vehicle_allows(const struct world *world, const struct change *change,
                           struct error *error)
{
	const char *name = world->scenario->vehicles[change->vehicle].name;
	const struct vehicle_status *status = &world->vehicles[change->vehicle];
	const bool down = present_vehicle_is_down(status);

	if (change->kind == CHANGE_RESTORE)
		return down || status->recalled || status->activity == ACTIVITY_HOLD ||
		       FAIL(error, "%s is in service", name);
	if (change->kind != CHANGE_FAIL && change->kind != CHANGE_RECALL)
		return FAIL(error, "%s is a vehicle", name);
	if (down)
		return FAIL(error, "%s is already out of action", name);
	return change->kind == CHANGE_FAIL || !status->recalled ||
	       FAIL(error, "%s is already recalled", name);
}

bool world_allows(const struct world *world, const struct change *change, struct error *error)
{
	const struct scenario *scenario = world->scenario;

	if (change->kind == CHANGE_ADD_NODE) {
		if (scenario_find_place(scenario, change->node.name) != NO_PLACE ||
		    scenario_find_vehicle(scenario, change->node.name) != NO_VEHICLE)
			return FAIL(error, "the name %s is taken", change->node.name);
		return scenario->place_count < MAX_PLACES ||
		       FAIL(error, "a mission can have at most %d places", MAX_PLACES);
	}
	if (change->vehicle != NO_VEHICLE)
		return vehicle_allows(world, change, error);
	if (change->place < 0)
		return FAIL(error, "the change names no vehicle and no place");

	const struct place *place = &scenario->places[change->place];
	const bool failed = world->places[change->place].failed;
	switch (change->kind) {
	case CHANGE_FAIL:
		return !failed || FAIL(error, "%s is already out of service", place->name);
	case CHANGE_RESTORE:
		return failed || FAIL(error, "%s is in service", place->name);
	case CHANGE_DOCKS:
		if (!scenario_is_depot(scenario, change->place))
			return FAIL(error, "%s is not a depot", place->name);
		return (change->docks >= 0 && change->docks <= place->docks) ||
		       FAIL(error, "%s can have 0 to %d docks in service", place->name, place->docks);
	case CHANGE_MOVE_NODE:
		if (!scenario_is_node(scenario, change->place))
			return FAIL(error, "%s is not a node", place->name);
		/* Its battery was budgeted for the old position. */
		return present_visitor(world, change->place) == NO_VEHICLE ||
		       FAIL(error, "%s is at %s or on its way; move the node once it has left",
		            scenario->vehicles[present_visitor(world, change->place)].name, place->name);
	default:
		return FAIL(error, "%s is not a vehicle", place->name);
	}
}
