/* What reports do to a node or a depot. */

#include "shoal/base/units.h"
#include "shoal/model/present.h"
#include "shoal/model/world_parts.h"

void world_start_place(struct world *world, place_id place, double now_h)
{
	const struct place *spec = &world->scenario->places[place];
	struct place_status *status = &world->places[place];

	*status = (struct place_status){
	    .docks = spec->docks,
	    .as_of_h = now_h,
	    .visited_h = now_h,
	    .heard_h = NAN,
	};
	if (!scenario_is_node(world->scenario, place))
		return;
	status->rate_kbytes_per_h =
	    world->kind == WORLD_TRUTH
	        ? spec->rate_bps * KBYTES_PER_H_PER_BPS
	        : predictor_start(&status->predictor, world->scenario, place, now_h);
}

static struct place_status *advance(struct world *world, place_id place, double at_h)
{
	world->places[place] = present_place(world, place, at_h);
	return &world->places[place];
}

static void set_level(struct place_status *node, double level_kbytes)
{
	node->generated_kbytes += level_kbytes - node->level_kbytes;
	node->level_kbytes = level_kbytes;
}

/* Replaces the estimate of a buffer's level. One that is not full has lost nothing since it was
 * last seen, whatever the estimate said. */
static void correct_level(struct world *world, place_id place, double level_kbytes, double at_h)
{
	const double lost_kbytes = world->places[place].lost_kbytes;
	struct place_status *node = advance(world, place, at_h);

	if (!reading_may_be_full(world->scenario, place, level_kbytes)) {
		node->generated_kbytes -= node->lost_kbytes - lost_kbytes;
		node->lost_kbytes = lost_kbytes;
	}
	set_level(node, level_kbytes);
	node->heard_h = at_h;
}

static void sight(struct world *world, place_id place, const struct sighting *sighting)
{
	struct place_status *node = &world->places[place];

	if (world->kind == WORLD_BELIEF && !node->failed)
		node->rate_kbytes_per_h = predictor_learn(&node->predictor, world->scenario, place,
		                                          node->rate_kbytes_per_h, sighting);
}

static double within_buffer(const struct world *world, place_id node, double kbytes)
{
	return fmin(kbytes, world->scenario->places[node].buffer_kbytes);
}

static void read_buffer(struct world *world, const struct report *report)
{
	const double kbytes = within_buffer(world, report->place, report->buffer_kbytes);

	if (report->at_h < world->places[report->place].as_of_h)
		return;
	correct_level(world, report->place, kbytes, report->at_h);
	sight(world, report->place,
	      &(struct sighting){report->at_h, kbytes, kbytes, .visits = report->count});
}

static void burst(struct world *world, const struct report *report)
{
	struct place_status *node = advance(world, report->place, report->at_h);
	const double kbytes = node->level_kbytes + report->taken_kbytes;

	if (node->failed)
		return;
	node->generated_kbytes += report->taken_kbytes;
	node->level_kbytes = within_buffer(world, report->place, kbytes);
	node->lost_kbytes += kbytes - node->level_kbytes;
}

static void set_rate(struct world *world, const struct report *report)
{
	struct place_status *node = advance(world, report->place, report->at_h);

	node->rate_kbytes_per_h =
	    world->kind == WORLD_TRUTH
	        ? report->rate_bps * KBYTES_PER_H_PER_BPS
	        : predictor_state(&node->predictor, &world->scenario->places[report->place],
	                          report->rate_bps);
}

static void set_failed(struct world *world, const struct report *report)
{
	struct place_status *status = advance(world, report->place, report->at_h);
	const bool failed = report->kind == REPORT_FAIL;

	if (status->failed && !failed) {
		status->visited_h = status->as_of_h;
		predictor_interrupt(&status->predictor);
	}
	status->failed = failed;
}

void world_apply_to_place(struct world *world, const struct report *report)
{
	switch (report->kind) {
	case REPORT_BUFFER:
		read_buffer(world, report);
		break;
	case REPORT_BURST:
		burst(world, report);
		break;
	case REPORT_RATE:
		set_rate(world, report);
		break;
	default:
		set_failed(world, report);
	}
}

/* Moves data from a node to a vehicle; a negative amount takes back an estimate. */
static void transfer(struct place_status *node, struct vehicle_status *status, double kbytes)
{
	node->level_kbytes -= kbytes;
	node->collected_kbytes += kbytes;
	status->load_kbytes = fmax(0, status->load_kbytes + kbytes);
	status->last_taken_kbytes += kbytes;
}

static double room_kbytes(const struct world *world, vehicle_id vehicle)
{
	return fmax(0, world->scenario->vehicles[vehicle].storage_kbytes -
	                   world->vehicles[vehicle].load_kbytes);
}

/* Whatever the gauge shows beyond the estimate came from the last stop, so the totals still add up:
 * from its node, or out of what was thought to be delivered. */
void world_read_load(struct world *world, vehicle_id vehicle, double load_kbytes)
{
	struct vehicle_status *status = &world->vehicles[vehicle];
	struct place_status *stop = &world->places[status->from];

	load_kbytes = fmin(load_kbytes, world->scenario->vehicles[vehicle].storage_kbytes);
	const double more_kbytes = load_kbytes - status->load_kbytes;
	if (scenario_is_node(world->scenario, status->from)) {
		const double collected_kbytes = fmax(0, stop->collected_kbytes + more_kbytes);

		stop->generated_kbytes += collected_kbytes - stop->collected_kbytes;
		stop->collected_kbytes = collected_kbytes;
	} else {
		world->delivered_kbytes = fmax(0, world->delivered_kbytes - more_kbytes);
	}
	status->load_kbytes = load_kbytes;
	status->load_estimated = false;
}

/* Takes in a collection that was measured, as if no estimate of it had been made. */
static void collect(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];
	struct place_status *node = &world->places[report->place];
	const double storage_kbytes = world->scenario->vehicles[report->vehicle].storage_kbytes;
	const double taken_kbytes = fmin(report->taken_kbytes, storage_kbytes);
	const bool unsure =
	    isnan(report->buffer_kbytes) && taken_kbytes >= room_kbytes(world, report->vehicle);

	if (report->at_h < node->as_of_h) {
		/* Heard late: a newer reading already shows what it left. */
		node->generated_kbytes += taken_kbytes;
		node->level_kbytes += taken_kbytes;
	} else {
		const double estimate_kbytes =
		    present_place(world, report->place, report->at_h).level_kbytes;
		const double left_kbytes = within_buffer(
		    world, report->place,
		    or_else(report->buffer_kbytes, unsure ? fmax(0, estimate_kbytes - taken_kbytes) : 0));
		const double found_kbytes = taken_kbytes + (unsure ? 0 : left_kbytes);

		correct_level(world, report->place, taken_kbytes + left_kbytes, report->at_h);
		sight(world, report->place,
		      &(struct sighting){report->at_h, found_kbytes, left_kbytes, .collected = true,
		                         .at_least = unsure, .visits = report->count});
	}
	transfer(node, status, taken_kbytes);
	set_level(node, fmax(0, within_buffer(world, report->place, node->level_kbytes)));
	world_read_load(world, report->vehicle, status->load_kbytes);
}

static void estimate_collection(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];
	struct place_status *node = advance(world, report->place, report->at_h);

	transfer(node, status, fmin(node->level_kbytes, room_kbytes(world, report->vehicle)));
	status->load_estimated = true;
	if (world->kind == WORLD_BELIEF)
		predictor_skip_visit(&node->predictor, node->as_of_h, node->level_kbytes);
	if (!isnan(report->buffer_kbytes))
		read_buffer(world, report);
}

void world_visit_node(struct world *world, const struct report *report)
{
	struct place_status *node = &world->places[report->place];

	if (!isnan(report->taken_kbytes))
		collect(world, report);
	else if (!node->failed)
		estimate_collection(world, report);
	else
		return;
	node->visited_h = fmax(node->visited_h, report->at_h);
}

void world_correct_collection(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];
	struct place_status *node = &world->places[report->place];

	if (status->from != report->place)
		return;
	if (isnan(node->predictor.guessed_h))
		predictor_interrupt(&node->predictor); /* it has learned from this visit already */
	transfer(node, status, -status->last_taken_kbytes);
	collect(world, report);
}
