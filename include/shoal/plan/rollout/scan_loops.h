/* The functions of a scanner, for the file that includes this. It first defines:
 *
 *   LANES, lanes           how many doubles a vector holds, and its type
 *   LANES_TARGET           the attribute that enables its instructions
 *   lanes_all(x)           x in every lane
 *   lanes_min(a, b)        and lanes_max(a, b), as least() and most()
 *   lanes_below(a, b)      a bit for each lane in which a < b
 *   lanes_unless_below(a, b, value, otherwise)
 *   lanes_least(a)         and lanes_most(a), across the lanes */

#include "shoal/plan/policy.h"
#include "shoal/plan/rollout/scan.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

LANES_TARGET static inline lanes load(const double *numbers)
{
	lanes vector;

	memcpy(&vector, numbers, sizeof vector);
	return vector;
}

/* R_G for the nodes from `first` on, or -INFINITY for those that are ruled out. */
LANES_TARGET static inline lanes appraise(const struct outlook *outlook, place_id first)
{
	const struct columns *nodes = outlook->columns;
	const struct state_vehicle *vehicle = outlook->vehicle;
	const struct arrears *overflow = outlook->overflow;
	const lanes zero = lanes_all(0), ruled_out = lanes_all(-INFINITY);
	const lanes km = load(outlook->km + first), rate = load(nodes->rate_kbytes_per_h + first);
	const lanes arrival_h = outlook->now_h + km / vehicle->speed_kmh;
	const lanes next_h = lanes_min(arrival_h, lanes_all(outlook->others_h));

	const lanes level_kbytes =
	    load(nodes->level_kbytes + first) + rate * (arrival_h - load(nodes->as_of_h + first));
	const lanes most_kbytes = lanes_min(load(nodes->buffer_kbytes + first),
	                                    lanes_all(vehicle->storage_kbytes - vehicle->load_kbytes));
	const lanes taken_kbytes = lanes_min(level_kbytes, most_kbytes);

	/* The whole field loses until the next epoch, and the target goes on until the arrival. */
	lanes lost_kbytes = overflow->pace * (next_h - outlook->now_h);
	for (int i = 0; i < overflow->near_count; i++)
		lost_kbytes += overflow->near[i].pace * lanes_max(next_h - overflow->near[i].at_h, zero);
	lost_kbytes +=
	    rate * lanes_max(arrival_h - lanes_max(next_h, load(nodes->full_h + first)), zero);

	const lanes overdue_h = lanes_max(next_h - load(nodes->due_h + first), zero);
	const lanes reward =
	    BITS_PER_KBYTE * (taken_kbytes - outlook->weights->loss_weight * lost_kbytes) +
	    outlook->weights->revisit_weight * overdue_h;

	const lanes left_km = vehicle->battery_km - km - load(nodes->home_km + first); /* (2g) */
	return lanes_unless_below(
	    left_km, lanes_all(vehicle->reserve_km),
	    lanes_unless_below(arrival_h, load(nodes->open_h + first), reward, ruled_out), ruled_out);
}

/* Among rewards that nearly tie, the winner depends on the order in which they are met. */
static struct pick pick_in_order(const struct outlook *outlook, const struct neighbour *unseen,
                                 double rewards[])
{
	const int length = outlook->columns->length;
	struct pick pick = {NO_PLACE, -INFINITY};

	for (; unseen->first < length; unseen++)
		for (int i = 0; i < BLOCK_PLACES; i++)
			rewards[unseen->first + i] = -INFINITY;
	for (place_id node = 0; node < length; node++)
		if (score_floor(rewards[node]) > pick.reward)
			pick = (struct pick){node, rewards[node]};
	return pick;
}

LANES_TARGET static struct pick pick_node(const struct outlook *outlook, double rewards[restrict])
{
	const double spare_km = outlook->vehicle->battery_km - outlook->vehicle->reserve_km;
	const struct neighbour *end = outlook->neighbours;
	lanes highest = lanes_all(-INFINITY);

	for (; end->need_km <= spare_km; end++) {
#pragma GCC unroll 4
		for (int lane = 0; lane < BLOCK_PLACES; lane += LANES) {
			const lanes reward = appraise(outlook, end->first + lane);

			memcpy(rewards + end->first + lane, &reward, sizeof reward);
			highest = lanes_max(highest, reward);
		}
	}
	const double best = lanes_most(highest);
	if (best == -INFINITY)
		return (struct pick){NO_PLACE, best};

	/* Enumeration would keep the best if nothing before it came close. */
	const lanes floor = lanes_all(score_floor(best));
	unsigned first = UINT_MAX;
	for (const struct neighbour *block = outlook->neighbours; block < end; block++) {
		unsigned beaten = 0;

#pragma GCC unroll 4
		for (int lane = 0; lane < BLOCK_PLACES; lane += LANES)
			beaten |= lanes_below(load(rewards + block->first + lane), floor) << lane;
		/* The first lane that is not beaten, or UINT_MAX, without a branch. */
		const unsigned lane = __builtin_ctz(~beaten);
		const unsigned node = (block->first + lane) | -(lane / BLOCK_PLACES);
		first = node < first ? node : first;
	}
	return rewards[first] == best ? (struct pick){(place_id)first, best}
	                              : pick_in_order(outlook, end, rewards);
}

LANES_TARGET static void find_onsets(struct arrears *arrears, const double onsets_h[],
                                     const double paces[], int length, double now_h, double until_h)
{
	const lanes now = lanes_all(now_h), until = lanes_all(until_h), never = lanes_all(INFINITY);
	lanes soonest_h = never;
	int count = 0;

	for (place_id start = 0; start < length; start += 64) {
		const int span = length - start < 64 ? length - start : 64;
		uint64_t near = 0;

		for (int lane = 0; lane < span; lane += LANES) {
			const lanes at_h = load(onsets_h + start + lane);

			near |= (uint64_t)(lanes_below(at_h, until) & ~lanes_below(at_h, now)) << lane;
			soonest_h = lanes_min(soonest_h, lanes_unless_below(at_h, until, at_h, never));
		}
		for (; near; near &= near - 1) {
			const place_id node = start + __builtin_ctzll(near);

			arrears->near[count++] = (struct onset){onsets_h[node], paces ? paces[node] : 1};
		}
	}
	arrears->near_count = count;
	arrears->quiet_until_h = lanes_least(soonest_h);
}
