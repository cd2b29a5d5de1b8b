/* accept, override, hold and touch: each names the epoch that it was meant for. */

#include "shoal/base/units.h"
#include "shoal/mission/epochs.h"
#include "shoal/mission/server/handlers.h"

#include <string.h>
#include <strings.h>

static bool check_epoch(struct call *call)
{
	const struct fold *fold = &call->mission->fold;
	long long epoch;

	if (!parse_integer(call->words[0], &epoch) || epoch < 0)
		return MISUSE(call, "\"%.80s\" is not an epoch's number", call->words[0]);
	if (epoch < fold->epoch)
		return FAIL(&call->answer, "epoch %lld is already decided; the mission is at epoch %d",
		            epoch, fold->epoch);
	if (epoch > fold->epoch || fold->stage == STAGE_FLYING)
		return FAIL(&call->answer, "epoch %lld has not come yet", epoch);
	return true;
}

static bool decide(struct call *call, struct choice choice)
{
	const struct fold *fold = &call->mission->fold;
	struct record told = mission_record(call->mission, RECORD_DECISION);

	choice.who = call->peer->user;
	if (!mission_decide(call->mission, choice, WRITE_AND_SYNC, &call->answer))
		return false;
	told.decision = fold->decision;
	call_describe(call, told);
	return true;
}

static bool check_proposal(struct call *call)
{
	const struct fold *fold = &call->mission->fold;

	if (!check_epoch(call))
		return false;
	if (call->mission->troubled)
		return FAIL(&call->answer, "%s; no order is given that cannot be recorded",
		            call->mission->trouble.message);
	if (fold->stage == STAGE_PLANNING)
		return FAIL(&call->answer, "epoch %d is being planned; look at the new proposal first",
		            fold->epoch);
	return mission_can_order(call->mission, fold->deciding) ||
	       FAIL(&call->answer, "the vehicle is no longer waiting for epoch %d", fold->epoch);
}

bool handle_accept(struct call *call)
{
	if (!check_proposal(call))
		return false;

	const struct choice choice = mission_recommendation(call->mission);
	const char *name = scenario_place_name(call->mission->fold.scenario, choice.place);
	if (call->words[1] && strcmp(call->words[1], name) != 0)
		return FAIL(&call->answer, "the recommendation is now %s, not %.128s", name,
		            call->words[1]);
	return decide(call, choice);
}

bool handle_override(struct call *call)
{
	char reason[NOTE_SIZE];
	struct choice choice = {.place = PLACE_HOLD, .why = reason};
	const char *name = call->words[1];
	const bool holds = strcasecmp(name, "hold") == 0 &&
	                   scenario_find_place(call->mission->fold.scenario, name) == NO_PLACE;

	return call_text(call, 2, reason) && check_proposal(call) &&
	       (holds || call_place(call, name, &choice.place)) && decide(call, choice);
}

bool handle_hold(struct call *call)
{
	char reason[NOTE_SIZE];
	struct choice choice = {.place = PLACE_HOLD, .why = reason};

	return call_text(call, 2, reason) &&
	       (!call->words[1] ||
	        call_span(call, call->words[1], 1 / SECONDS_PER_H, &choice.hold_h)) &&
	       check_proposal(call) && decide(call, choice);
}

bool handle_touch(struct call *call)
{
	if (!check_epoch(call))
		return false;
	call->server->vigil.touched = true;
	error_set(&call->answer, "decision %d waits for you", call->mission->fold.epoch);
	return true;
}
