/* The commands that change the deployment. */

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/base/words.h"
#include "shoal/mission/epochs.h"
#include "shoal/mission/server/handlers.h"

#include <math.h>
#include <string.h>

static bool make_change(struct call *call, const struct change *change)
{
	struct record told = mission_record(call->mission, RECORD_CHANGE);

	told.change = *change;
	if (!fold_check(&call->mission->fold, &told, &call->answer))
		return false;
	worker_release(&call->server->worker);
	if (!mission_change(call->mission, change, call->peer->user, &call->answer))
		return false;
	call_describe(call, told);
	return true;
}

/* A change to the vehicle or place that the first word names. */
static bool name_subject(struct call *call, enum change_kind kind, struct change *change)
{
	const char *name = call->words[0];

	*change = (struct change){kind, scenario_find_vehicle(call->mission->fold.scenario, name),
	                          .place = NO_PLACE};
	if (change->vehicle != NO_VEHICLE || call_place(call, name, &change->place))
		return true;
	return FAIL(&call->answer, "no vehicle has that name, and %s", call->answer.message);
}

static bool change_subject(struct call *call, enum change_kind kind)
{
	struct change change;

	return name_subject(call, kind, &change) && make_change(call, &change);
}

bool handle_fail(struct call *call)
{
	return change_subject(call, CHANGE_FAIL);
}

bool handle_restore(struct call *call)
{
	return change_subject(call, CHANGE_RESTORE);
}

bool handle_recall(struct call *call)
{
	return change_subject(call, CHANGE_RECALL);
}

bool handle_docks(struct call *call)
{
	struct change change;
	long long docks;

	if (!parse_integer(call->words[1], &docks) || docks < 0 || docks > MAX_DOCKS)
		return MISUSE(call, "\"%.80s\" is not a number of docks", call->words[1]);
	if (!name_subject(call, CHANGE_DOCKS, &change))
		return false;
	change.docks = (int)docks;
	return make_change(call, &change);
}

static bool read_number(struct call *call, const char *word, double *value)
{
	return parse_number(word, value) || MISUSE(call, "\"%.80s\" is not a number", word);
}

/* In the order that people say them: x then y, but latitude then longitude. */
static bool read_position(struct call *call, struct position *position)
{
	const bool planar = call->mission->fold.scenario->frame == FRAME_PLANAR;

	return read_number(call, call->words[planar ? 1 : 2], &position->east) &&
	       read_number(call, call->words[planar ? 2 : 1], &position->north);
}

bool handle_move_node(struct call *call)
{
	struct change change = {.kind = CHANGE_MOVE_NODE, .vehicle = NO_VEHICLE};

	if (!call_place(call, call->words[0], &change.place))
		return false;
	change.node = call->mission->fold.scenario->places[change.place];
	return read_position(call, &change.node.position) &&
	       (!call->words[3] || read_number(call, call->words[3], &change.node.position.depth_m)) &&
	       make_change(call, &change);
}

static struct place nearest_node(const struct scenario *scenario, struct position position)
{
	struct place nearest = {0};
	double nearest_km = INFINITY;

	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		const double km =
		    position_distance_km(scenario->frame, position, scenario->places[node].position);

		if (!(km >= nearest_km)) {
			nearest = scenario->places[node];
			nearest_km = km;
		}
	}
	return nearest;
}

static bool read_setting(struct call *call, const char *setting, struct place *node)
{
	static const char *const keys[] = {"depth_m",   "buffer_kbytes", "rate_bps",
	                                   "revisit_h", "priority",      NULL};
	double *const values[] = {&node->position.depth_m, &node->buffer_kbytes, &node->rate_bps,
	                          &node->revisit_h, &node->priority};
	const char *equals = strchr(setting, '=');
	char key[NAME_SIZE];
	int index;

	if (!equals)
		return MISUSE(call, "\"%.80s\" is not KEY=VALUE", setting);
	STRING_FORMAT(key, "%.*s", (int)(equals - setting), setting);
	call->wrong_usage = !words_parse(keys, "key", key, &index, &call->answer);
	return !call->wrong_usage && read_number(call, equals + 1, values[index]);
}

/* What is not said of a new node is as at the nearest one. */
bool handle_add_node(struct call *call)
{
	struct change change = {.kind = CHANGE_ADD_NODE, .vehicle = NO_VEHICLE, .place = NO_PLACE};
	struct position position = {0};

	if (strlen(call->words[0]) >= NAME_SIZE)
		return MISUSE(call, "a name can have at most %d bytes", NAME_SIZE - 1);
	if (!read_position(call, &position))
		return false;
	change.node = nearest_node(call->mission->fold.scenario, position);
	position.depth_m = change.node.position.depth_m;
	change.node.position = position;
	STRING_COPY(change.node.name, call->words[0]);
	for (int i = 3; call->words[i]; i++)
		if (!read_setting(call, call->words[i], &change.node))
			return false;
	return make_change(call, &change);
}
