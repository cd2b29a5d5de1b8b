#include "shoal/link/sim/channel.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/link/sim/chance.h"

#include <math.h>

/* A modem's pause before it tries again. */
#define GUARD_H (1 / SECONDS_PER_H)

void channel_survey(struct channel *channel, const struct world *truth)
{
	const struct scenario *scenario = truth->scenario;
	const int known = channel->network.place_count;

	channel->scenario = scenario;
	if (!scenario->acoustic.present)
		return;
	bool *silent = NEW_ARRAY(bool, scenario->place_count);
	RESIZE_ARRAY(channel->busy_until_h, scenario->place_count);
	for (place_id place = 0; place < scenario->place_count; place++) {
		silent[place] = truth->places[place].failed;
		if (place >= known)
			channel->busy_until_h[place] = 0;
	}
	network_free(&channel->network);
	network_build(&channel->network, scenario, silent);
	free(silent);
}

void channel_free(struct channel *channel)
{
	network_free(&channel->network);
	free(channel->busy_until_h);
}

bool channel_reaches(const struct channel *channel, place_id place)
{
	return !channel->scenario->acoustic.present || channel->network.places[place].hops != CUT_OFF;
}

static double km_to(const struct channel *channel, place_id place, struct position position)
{
	return position_distance_km(channel->scenario->frame, position,
	                            channel->scenario->places[place].position);
}

bool channel_in_range(const struct channel *channel, place_id place, struct position position)
{
	const struct acoustic *acoustic = &channel->scenario->acoustic;

	return !acoustic->present || km_to(channel, place, position) <= acoustic->range_km;
}

struct access channel_access(const struct channel *channel, const struct vehicle_status *vehicle)
{
	struct access nearest = {NO_PLACE, channel->scenario->acoustic.range_km};

	if (channel_reaches(channel, vehicle->from) &&
	    channel_in_range(channel, vehicle->from, vehicle->position))
		return (struct access){vehicle->from, km_to(channel, vehicle->from, vehicle->position)};
	for (place_id place = 0; place < channel->network.place_count; place++) {
		const double km =
		    channel_reaches(channel, place) ? km_to(channel, place, vehicle->position) : INFINITY;

		if (km <= nearest.km)
			nearest = (struct access){place, km};
	}
	return nearest;
}

static double airtime_h(const struct channel *channel, int bits)
{
	return bits / channel->scenario->acoustic.bitrate_bps / SECONDS_PER_H;
}

static double flight_h(const struct channel *channel, double km)
{
	return km * 1000 / channel->scenario->acoustic.sound_mps / SECONDS_PER_H;
}

/* From sending until it is clear that no acknowledgement will come. */
static double attempt_h(const struct channel *channel, double km, int bits)
{
	return airtime_h(channel, bits + HEADER_BITS) + 2 * flight_h(channel, km) + GUARD_H;
}

static void count(struct channel *channel, int bits)
{
	channel->bits += bits;
	channel->packets++;
}

/* One hop. `sender` only picks the luck, and `audible` says whether anyone could hear. */
static void hop(struct channel *channel, int sender, double km, bool audible, struct packet *packet)
{
	const struct acoustic *acoustic = &channel->scenario->acoustic;

	if (packet->lost)
		return;
	if (!acoustic->present) {
		packet->lost = packet->at_h < channel->outage_until_h;
		return;
	}
	struct random random =
	    chance_stream(&channel->scenario->sea, CHANCE_PACKET, sender, packet->at_h);
	for (int attempt = 0; attempt <= acoustic->retries; attempt++) {
		count(channel, packet->bits);
		if (100 * random_unit(&random) >= acoustic->loss_pct && audible &&
		    packet->at_h >= channel->outage_until_h) {
			count(channel, HEADER_BITS);
			packet->at_h += airtime_h(channel, packet->bits) + flight_h(channel, km);
			return;
		}
		packet->at_h += attempt_h(channel, km, packet->bits);
	}
	packet->lost = true;
}

/* A place's modem sends one packet at a time. */
static void hop_from(struct channel *channel, place_id place, double km, struct packet *packet)
{
	if (packet->lost || !channel->scenario->acoustic.present) {
		hop(channel, place, km, true, packet);
		return;
	}
	const double bits_before = channel->bits;
	const double start_h = packet->at_h = fmax(packet->at_h, channel->busy_until_h[place]);

	hop(channel, place, km, true, packet);
	channel->busy_until_h[place] = start_h + airtime_h(channel, (int)(channel->bits - bits_before));
}

void channel_from_place(struct channel *channel, place_id place, struct packet *packet)
{
	if (!channel->scenario->acoustic.present) {
		hop(channel, place, 0, true, packet);
		return;
	}
	for (const struct network_place *route = &channel->network.places[place]; route->hops > 0;
	     route = &channel->network.places[place]) {
		hop_from(channel, place, route->hop_km, packet);
		place = route->relay;
	}
}

void channel_from_relay(struct channel *channel, struct network_place route, struct packet *packet)
{
	hop_from(channel, route.relay, route.hop_km, packet);
}

void channel_from_vehicle(struct channel *channel, vehicle_id vehicle, struct access access,
                          struct packet *packet)
{
	hop(channel, MAX_PLACES + vehicle, access.km, access.place != NO_PLACE, packet);
	if (!packet->lost)
		channel_from_place(channel, access.place, packet);
}

static void to_place(struct channel *channel, place_id place, struct packet *packet)
{
	const struct network_place route = channel->network.places[place];

	if (route.hops <= 0)
		return;
	to_place(channel, route.relay, packet);
	channel_from_relay(channel, route, packet);
}

void channel_to_vehicle(struct channel *channel, struct access access, struct packet *packet)
{
	packet->lost |= access.place == NO_PLACE;
	if (channel->scenario->acoustic.present && !packet->lost)
		to_place(channel, access.place, packet);
	hop_from(channel, access.place, access.km, packet);
}

double channel_answer_limit_h(const struct channel *channel, struct access access, int bits)
{
	double limit_h = attempt_h(channel, access.km, bits);

	if (!channel->scenario->acoustic.present || access.place == NO_PLACE)
		return GUARD_H;
	for (const struct network_place *route = &channel->network.places[access.place];
	     route->hops > 0; route = &channel->network.places[route->relay])
		limit_h += attempt_h(channel, route->hop_km, bits);
	return limit_h * (channel->scenario->acoustic.retries + 1);
}

double channel_hop_failure(const struct channel *channel)
{
	const struct acoustic *acoustic = &channel->scenario->acoustic;
	double chance = acoustic->present;

	for (int attempt = 0; attempt <= acoustic->retries; attempt++)
		chance *= acoustic->loss_pct / 100;
	return chance;
}
