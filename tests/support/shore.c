#include "support/shore.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/base/units.h"

#include <poll.h>

#define MOST_MESSAGES_A_ROUND 1000000

static struct scenario *small_field(enum link_kind kind)
{
	const struct place node = {
	    .buffer_kbytes = 100, .rate_bps = 100, .revisit_h = 10, .priority = 1};
	const struct vehicle hull = {.start = PIER,
	                             .speed_mps = 2,
	                             .endurance_h = 1,
	                             .recharge_h = 0.5,
	                             .storage_kbytes = 500,
	                             .reserve_pct = 10};
	struct place places[] = {
	    {"pier", {0, 0, 0}, .docks = 1}, {"buoy", {-1, -1, 0}, .docks = 1}, node, node, node};
	struct vehicle vehicles[SHORE_VEHICLES] = {hull, hull};
	struct scenario *scenario = scenario_new();

	STRING_COPY(places[EAST].name, "east");
	STRING_COPY(places[NORTH].name, "north");
	STRING_COPY(places[FAR].name, "far");
	places[EAST].position = (struct position){1, 0, 20};
	places[NORTH].position.north = 1;
	places[FAR].position.east = 3;
	for (vehicle_id vehicle = 0; vehicle < SHORE_VEHICLES; vehicle++)
		STRING_FORMAT(vehicles[vehicle].name, "auv%d", vehicle + 1);
	scenario->link.kind = kind;
	scenario->places = CLONE_ARRAY(places, COUNT_OF(places));
	scenario->place_count = COUNT_OF(places);
	scenario->depot_count = EAST;
	scenario->vehicles = CLONE_ARRAY(vehicles, SHORE_VEHICLES);
	scenario->vehicle_count = SHORE_VEHICLES;
	scenario_index(scenario);
	return scenario;
}

void shore_init(struct shore *shore, enum link_kind kind)
{
	*shore = (struct shore){
	    .scenario = small_field(kind), .now_s = real_time_s(), .unix_s = unix_time_s()};
	shore->started_unix_s = shore->unix_s;
	world_init(&shore->belief, shore->scenario, WORLD_BELIEF);
}

void shore_close_link(struct shore *shore)
{
	if (shore->link)
		shore->link->ops->close(shore->link);
	shore->link = NULL;
}

void shore_free(struct shore *shore)
{
	shore_close_link(shore);
	world_free(&shore->belief);
	scenario_free(shore->scenario);
}

struct link_start shore_start(const struct shore *shore)
{
	return (struct link_start){&shore->belief, shore->now_h, shore->unix_s, shore->started_unix_s};
}

static void drain(struct shore *shore)
{
	struct message message;
	struct error error;

	for (int count = 0; shore->link->ops->receive(shore->link, shore->now_h, &message); count++) {
		if (count > MOST_MESSAGES_A_ROUND || message.truth || message.heard_h != shore->now_h ||
		    message.report.at_h > message.heard_h ||
		    !report_check(&message.report, shore->scenario, &error))
			abort();
		world_apply(&shore->belief, &message.report);
		shore->counts[message.report.kind]++;
		shore->latest[message.report.kind] = message.report;
	}
}

void shore_pass(struct shore *shore, double seconds)
{
	struct live *live = (struct live *)shore->link;

	shore->now_s += seconds;
	shore->unix_s += seconds;
	shore->now_h += seconds * live->clock.warp / SECONDS_PER_H;
	live_begin_round(live, shore->now_h, shore->now_s, shore->unix_s);
	drain(shore);
}

void shore_poll(struct shore *shore)
{
	struct pollfd work = {shore->link->ops->descriptor(shore->link), POLLIN, 0};

	poll(&work, 1, (int)(LINK_TICK_S * 1000));
	shore->now_h = shore->link->ops->clock_h(shore->link);
	shore->unix_s = unix_time_s();
	drain(shore);
}

int shore_order(struct shore *shore, vehicle_id vehicle, place_id place, struct stops then)
{
	const struct order order = {
	    shore->epochs++, vehicle, place, place == PLACE_HOLD ? 1.0 / 60 : 0, then, PIER};

	world_order(&shore->belief, &order, shore->now_h);
	if (shore->link)
		shore->link->ops->send(shore->link, &order, shore->now_h);
	return order.id;
}

void shore_decide(struct shore *shore)
{
	static const place_id round[] = {EAST, NORTH, PIER, PLACE_HOLD};

	for (vehicle_id vehicle = 0; vehicle < SHORE_VEHICLES; vehicle++) {
		const struct vehicle_status *status = &shore->belief.vehicles[vehicle];

		if (status->activity == ACTIVITY_WAITING && !status->out_of_contact)
			shore_order(shore, vehicle, round[shore->epochs % COUNT_OF(round)],
			            (struct stops){1, {NORTH}});
	}
}
