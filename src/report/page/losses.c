#include "shoal/report/page/losses.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/model/present.h"

#include <math.h>
#include <string.h>

/* An estimated rate wanders, so it must be this much above the stated one to count as faster. */
#define FASTER 1.2

static void survey_range(struct losses *losses, const struct world *world)
{
	const struct scenario *scenario = world->scenario;
	double reach_km = 0;

	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++) {
		const struct vehicle *hull = &scenario->vehicles[vehicle];

		reach_km = fmax(reach_km, vehicle_range_km(hull) * (1 - hull->reserve_pct / 100) / 2);
	}
	reach_km /= 1 + scenario->sea.energy_noise_pct / 100;
	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		bool reached = false;

		for (place_id depot = 0; !reached && depot < scenario->depot_count; depot++)
			reached = present_depot_works(world, depot) &&
			          scenario_distance_km(scenario, node, depot) <= reach_km;
		losses->places[node].out_of_range = !reached;
	}
}

static enum cause find_fleet_cause(const struct fold *fold)
{
	const struct world *world = fold_outcome(fold);
	bool out_of_contact = fold->belief.link_down;
	int doing[LEG_DOWN + 1] = {0};

	for (place_id depot = 0; depot < fold->scenario->depot_count; depot++)
		if (world->places[depot].failed ||
		    world->places[depot].docks < fold->scenario->places[depot].docks)
			return CAUSE_FAILURE;
	for (vehicle_id vehicle = 0; vehicle < fold->scenario->vehicle_count; vehicle++) {
		const struct vehicle_status *believed = &fold->belief.vehicles[vehicle];

		if (present_vehicle_is_down(&world->vehicles[vehicle]) || believed->recalled)
			return CAUSE_FAILURE;
		out_of_contact |= believed->out_of_contact;
		doing[leg_kind_of(world->vehicles[vehicle].activity)]++;
	}
	if (out_of_contact)
		return CAUSE_CONTACT;
	if (2 * (doing[LEG_CHARGE] + doing[LEG_QUEUE]) >= fold->scenario->vehicle_count)
		return CAUSE_DOCKED;
	return 2 * doing[LEG_HOLD] >= fold->scenario->vehicle_count ? CAUSE_IDLE : CAUSE_BUSY;
}

static enum cause find_cause(const struct losses *losses, const struct node_story *story,
                             const struct place *place)
{
	if (story->out_of_range)
		return CAUSE_RANGE;
	if (story->has_burst ||
	    story->status.rate_kbytes_per_h > FASTER * place->rate_bps * KBYTES_PER_H_PER_BPS)
		return CAUSE_RATE;
	return story->left_behind ? CAUSE_STORAGE : losses->fleet_cause;
}

static bool visitor_is_full(const struct walk *walk)
{
	const struct leg *leg = walk_ended_leg(walk);

	return leg &&
	       fold_outcome(walk->fold)->vehicles[leg->vehicle].load_kbytes >
	           walk->fold->scenario->vehicles[leg->vehicle].storage_kbytes - LEAST_LOSS_KBYTES;
}

static bool is_burst_at(const struct record *record, place_id node)
{
	return record && record->type == RECORD_TRUTH && record->report.kind == REPORT_BURST &&
	       record->report.place == node;
}

/* Books what was lost since the last time to the cause that held then, and finds the cause anew. */
static void settle(struct losses *losses, const struct walk *walk, place_id node, int slice)
{
	const struct place *place = &walk->fold->scenario->places[node];
	const struct place_status now = present_place(fold_outcome(walk->fold), node, walk->time_h);
	struct node_story *story = &losses->places[node];
	const double lost_kbytes = now.lost_kbytes - story->status.lost_kbytes;
	const double peak_kbytes =
	    now.level_kbytes + fmax(0, now.collected_kbytes - story->status.collected_kbytes);

	if (is_burst_at(walk->record, node)) {
		story->has_burst = true;
		story->cause = find_cause(losses, story, place);
	}
	story->lost_kbytes[story->cause] += lost_kbytes;
	losses->lost_kbytes[story->cause] += lost_kbytes;
	if (lost_kbytes > LEAST_LOSS_KBYTES)
		story->peak_fill[slice] = FILL_OVERFLOWED;
	else if (!story->status.failed)
		story->peak_fill[slice] = (signed char)fmax(
		    story->peak_fill[slice], fmin(100, 100 * peak_kbytes / place->buffer_kbytes));
	if (!story->status.failed)
		story->longest_gap_h = fmax(story->longest_gap_h, now.as_of_h - story->status.visited_h);
	if (now.visits > story->status.visits) {
		story->left_behind = visitor_is_full(walk);
		story->has_burst = false;
	}
	story->status = now;
	story->cause = find_cause(losses, story, place);
}

/* Whether it may have changed which nodes are in range. */
static bool changes_range(const struct record *record)
{
	if (record->type == RECORD_REPORT || record->type == RECORD_TRUTH)
		return record->report.vehicle == NO_VEHICLE &&
		       (record->report.kind == REPORT_FAIL || record->report.kind == REPORT_RESTORE);
	return record->type == RECORD_CHANGE;
}

static bool take_in_new_places(struct losses *losses, const struct world *world)
{
	const int known = losses->place_count;

	if (known == world->scenario->place_count)
		return false;
	losses->place_count = world->scenario->place_count;
	RESIZE_ARRAY(losses->places, losses->place_count);
	for (place_id place = known; place < losses->place_count; place++) {
		losses->places[place] =
		    (struct node_story){.status = world->places[place], .cause = CAUSE_BUSY};
		memset(losses->places[place].peak_fill, FILL_ABSENT, SLICES);
	}
	return true;
}

void losses_follow(struct losses *losses, const struct walk *walk, int slice)
{
	const struct world *world = fold_outcome(walk->fold);
	const struct scenario *scenario = world->scenario;
	const place_id subject = walk->record ? record_subject(walk->record).place : NO_PLACE;
	const enum cause fleet_cause = find_fleet_cause(walk->fold);
	const bool resurvey =
	    take_in_new_places(losses, world) || (walk->record && changes_range(walk->record));

	if (resurvey)
		survey_range(losses, world);
	if (walk->record && !resurvey && fleet_cause == losses->fleet_cause) {
		if (scenario_is_node(scenario, subject))
			settle(losses, walk, subject, slice);
		return;
	}
	losses->fleet_h[losses->fleet_cause] += walk->time_h - losses->fleet_since_h;
	losses->fleet_since_h = walk->time_h;
	losses->fleet_cause = fleet_cause;
	for (place_id depot = 0; depot < scenario->depot_count; depot++)
		losses->places[depot].status = world->places[depot];
	for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
		settle(losses, walk, node, slice);
}

struct standing {
	double lost_kbytes;
	int peak_fill;
	place_id node;
};

static int compare_standings(const void *left, const void *right)
{
	const struct standing *a = left, *b = right;

	if (a->lost_kbytes != b->lost_kbytes)
		return a->lost_kbytes > b->lost_kbytes ? -1 : 1;
	return a->peak_fill != b->peak_fill ? b->peak_fill - a->peak_fill : a->node - b->node;
}

place_id *losses_rank(const struct losses *losses, const struct scenario *scenario)
{
	const int count = scenario->place_count - scenario->depot_count;
	struct standing *standings = NEW_ARRAY(struct standing, count);
	place_id *nodes = NEW_ARRAY(place_id, count);

	for (int i = 0; i < count; i++) {
		const struct node_story *story = &losses->places[scenario->depot_count + i];

		standings[i] = (struct standing){story->status.lost_kbytes, 0, scenario->depot_count + i};
		for (int slice = 0; slice < SLICES; slice++)
			standings[i].peak_fill = (int)fmax(standings[i].peak_fill, story->peak_fill[slice]);
	}
	qsort(standings, count, sizeof *standings, compare_standings);
	for (int i = 0; i < count; i++)
		nodes[i] = standings[i].node;
	free(standings);
	return nodes;
}
