#ifndef SHOAL_LINK_SIM_CHANNEL_H
#define SHOAL_LINK_SIM_CHANNEL_H

#include "shoal/model/network.h"
#include "shoal/model/world.h"

/* Packets over the acoustic network, hop by hop. A packet's whole way is worked out when it is
 * sent. Without `acoustic` every packet arrives at once, except in an outage. */

enum {
	HEADER_BITS = 32, /* also a whole acknowledgement or request */
	READING_BITS = 32,
	LOG_ENTRY_BITS = 96,
	ORDER_BITS = 64,
	STOP_BITS = 16,
};

struct channel {
	const struct scenario *scenario;
	struct network network;
	double *busy_until_h; /* each place's modem */
	double outage_until_h;
	double bits; /* sent since the traffic was last reported */
	int packets;
};

struct packet {
	int bits;
	double at_h; /* when it arrived, or was given up */
	bool lost;
};

/* Where a vehicle joins the network: NO_PLACE if nothing that reaches a depot is in range. */
struct access {
	place_id place;
	double km;
};

/* Finds the routes, at the start and whenever a place fails, returns, moves or is added. */
void channel_survey(struct channel *channel, const struct world *truth);
void channel_free(struct channel *channel);

bool channel_reaches(const struct channel *channel, place_id place);
struct access channel_access(const struct channel *channel, const struct vehicle_status *vehicle);
bool channel_in_range(const struct channel *channel, place_id place, struct position position);

/* Each carries a packet further, unless it is already lost. */
void channel_from_place(struct channel *channel, place_id place, struct packet *packet);
void channel_from_relay(struct channel *channel, struct network_place route, struct packet *packet);
void channel_from_vehicle(struct channel *channel, vehicle_id vehicle, struct access access,
                          struct packet *packet);
void channel_to_vehicle(struct channel *channel, struct access access, struct packet *packet);

/* How long the fusion centre allows for a vehicle's answer, with every retry used. */
double channel_answer_limit_h(const struct channel *channel, struct access access, int bits);

/* The chance that one hop loses a packet in spite of its retries. */
double channel_hop_failure(const struct channel *channel);

#endif
