/* Acquisition (Algorithm 1, line 2): before an epoch, the fusion centre asks the nodes how full
 * they are. It asks only those whose last reading is old, so the traffic and the journal grow with
 * the field and not with the field times the fleet. */

#include "shoal/base/memory.h"
#include "shoal/link/sim/sim.h"
#include "shoal/model/present.h"

#include <math.h>

/* How often a node is read in the time in which it needs a visit. */
#define LONGEST_ROUND_H 96.0
#define READINGS_PER_ROUND 4
#define URGENT_READINGS_PER_ROUND 24

/* The share of a vehicle's patience that an epoch may wait for readings. */
#define LONGEST_WAIT 0.125

/* A node is taken for dead once lost packets are this unlikely to explain its silence. */
#define FALSE_ALARM_CHANCE 1e-6
#define FEWEST_SILENCES 2

static bool is_due(const struct sim *sim, place_id node)
{
	const struct place_status *believed = &sim->told.places[node];
	const struct station *station = &sim->stations[node];
	const bool unlearned = sim->scenario->sea.learn_rates && believed->predictor.weight_h == 0;
	const bool urgent = !believed->failed && (unlearned || station->silences > 0);

	return sim->now_h - fmax(station->asked_h, believed->heard_h) >=
	       fmin(present_round_h(&sim->told, node), LONGEST_ROUND_H) /
	           (urgent ? URGENT_READINGS_PER_ROUND : READINGS_PER_ROUND);
}

/* The request spreads from the depots, and crosses each hop once. `requests` remembers how it
 * fared at each place; one with no bits has not been worked out yet. */
static struct packet request_at(struct sim *sim, place_id place, struct packet requests[])
{
	if (requests[place].bits > 0)
		return requests[place];

	struct packet request = {HEADER_BITS, .at_h = sim->now_h};
	if (sim->scenario->acoustic.present && sim->channel.network.places[place].hops > 0) {
		const struct network_place route = sim->channel.network.places[place];

		request = request_at(sim, route.relay, requests);
		channel_from_relay(&sim->channel, route, &request);
	}
	return requests[place] = request;
}

static void expect(struct sim *sim, const struct report *report, double heard_h)
{
	APPEND(sim->answers, sim->answer_count, (struct log_entry){*report, .heard_h = heard_h});
}

/* Whether a working node, where this one is, would have been heard by a neighbour. */
static bool could_be_heard(const struct sim *sim, place_id node)
{
	const struct vehicle_status there = {.from = node,
	                                     .position = sim->scenario->places[node].position};

	return channel_access(&sim->channel, &there).place != NO_PLACE;
}

/* Only a silence on the node's own hop counts against it. */
static void note_silence(struct sim *sim, place_id node)
{
	const int silences = ++sim->stations[node].silences;
	const struct report dead = report_new(REPORT_FAIL, sim->now_h, NO_VEHICLE, node);
	double chance = 1;

	for (int i = 0; i < silences && chance > FALSE_ALARM_CHANCE; i++)
		chance *= fmin(1, 2 * channel_hop_failure(&sim->channel));
	if (silences >= FEWEST_SILENCES && chance <= FALSE_ALARM_CHANCE)
		expect(sim, &dead, sim->now_h);
}

static void ask(struct sim *sim, place_id node, struct packet requests[])
{
	sim->stations[node].asked_h = sim->now_h;
	if (sim->truth.places[node].failed) {
		if (!sim->told.places[node].failed && could_be_heard(sim, node))
			note_silence(sim, node);
		return;
	}
	if (!channel_reaches(&sim->channel, node))
		return;

	struct packet packet = request_at(sim, node, requests);
	packet.bits = HEADER_BITS + READING_BITS;
	channel_from_place(&sim->channel, node, &packet);
	if (packet.lost)
		return;

	const struct place_status status = present_place(&sim->truth, node, sim->now_h);
	struct report reading = report_new(REPORT_BUFFER, sim->now_h, NO_VEHICLE, node);
	reading.buffer_kbytes =
	    status.level_kbytes *
	    chance_factor(&sim->scenario->sea, CHANCE_BUFFER_READING, node, sim->now_h);
	reading.count = status.visits;
	expect(sim, &reading, packet.at_h);
}

static int compare_answers(const void *first, const void *second)
{
	const struct log_entry *a = first, *b = second;

	if (a->heard_h != b->heard_h)
		return a->heard_h < b->heard_h ? -1 : 1;
	return a->report.place - b->report.place;
}

double roll_call_begin(struct sim *sim)
{
	if (sim->next_answer == sim->answer_count && sim->now_h >= sim->channel.outage_until_h) {
		struct packet *requests = NEW_ARRAY(struct packet, sim->scenario->place_count);

		sim->next_answer = sim->answer_count = 0;
		for (place_id node = sim->scenario->depot_count; node < sim->scenario->place_count; node++)
			if (is_due(sim, node))
				ask(sim, node, requests);
		free(requests);
		if (sim->answer_count > 0)
			qsort(sim->answers, sim->answer_count, sizeof *sim->answers, compare_answers);
	}
	if (sim->next_answer == sim->answer_count)
		return sim->now_h;
	return fmin(sim->answers[sim->answer_count - 1].heard_h,
	            sim->now_h + LONGEST_WAIT * pilot_patience_h(sim));
}

double roll_call_next_h(const struct sim *sim)
{
	return sim->next_answer < sim->answer_count ? sim->answers[sim->next_answer].heard_h : INFINITY;
}

void roll_call_hear(struct sim *sim)
{
	sim_tell(sim, &sim->answers[sim->next_answer++].report);
}
