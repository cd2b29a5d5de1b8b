#include "shoal/scenario/keys.h"

#include "shoal/base/units.h"
#include "shoal/model/scenario.h"

#include <math.h>
#include <string.h>

#define KEY_AS(owner, member, key, kind, ...)                                                      \
	{                                                                                              \
		.name = (key), .type = (kind), .offset = offsetof(struct owner, member),                   \
		.size = sizeof(((struct owner *)0)->member), .help = __VA_ARGS__                           \
	}
#define KEY(owner, member, kind, ...) KEY_AS(owner, member, #member, kind, __VA_ARGS__)
#define NUMBER(owner, member, ...) KEY(owner, member, KEY_NUMBER, __VA_ARGS__)
#define OTHER(key, ...)                                                                            \
	{                                                                                              \
		.name = (key), .type = KEY_OTHER, .help = __VA_ARGS__                                      \
	}

#define MOST_H 1e7
#define MOST_KM 1e6
#define MOST_KBYTES 1e18
#define MOST_BPS 1e15

#define PLACE_KEYS                                                                                 \
	KEY(place, name, KEY_TEXT, "what it is called", .required = true),                             \
	    KEY_AS(place, position.east, "x_km", KEY_NUMBER, "distance east of the origin",            \
	           .least = -MOST_KM, .most = MOST_KM),                                                \
	    KEY_AS(place, position.north, "y_km", KEY_NUMBER, "distance north of the origin",          \
	           .least = -MOST_KM, .most = MOST_KM),                                                \
	    KEY_AS(place, position.north, "lat", KEY_NUMBER, "degrees north", .least = -90,            \
	           .most = 90),                                                                        \
	    KEY_AS(place, position.east, "lon", KEY_NUMBER, "degrees east", .least = -180,             \
	           .most = 360),                                                                       \
	    KEY_AS(place, position.depth_m, "depth_m", KEY_NUMBER, "depth below the surface",          \
	           .least = -20000, .most = 20000)

const struct key depot_keys[] = {
    PLACE_KEYS,
    KEY(place, docks, KEY_COUNT, "how many vehicles can charge at once", .least = 1,
        .most = MAX_DOCKS, .usual = 1),
    {0},
};

const struct key node_keys[] = {
    PLACE_KEYS,
    NUMBER(place, buffer_kbytes, "the data that it can hold", .least = 1e-9, .most = MOST_KBYTES,
           .required = true),
    NUMBER(place, rate_bps, "how fast it gathers data", .most = MOST_BPS, .required = true),
    NUMBER(place, revisit_h, "the longest time between visits", .least = 0.001, .most = MOST_H),
    NUMBER(place, priority, "what its data is worth beside another node's", .most = 1e6,
           .usual = 1),
    NUMBER(place, burst_kbytes, "the size of a burst of data", .most = MOST_KBYTES),
    NUMBER(place, burst_every_h, "the mean time between bursts", .most = MOST_H),
    {0},
};

const struct key vehicle_keys[] = {
    KEY(vehicle, name, KEY_TEXT, "what it is called", .required = true),
    KEY(vehicle, start, KEY_DEPOT, "the depot where it starts"),
    NUMBER(vehicle, speed_mps, "its cruising speed", .least = 0.001, .most = 1000,
           .required = true),
    NUMBER(vehicle, endurance_h, "how long it travels on one charge", .least = 0.001,
           .most = MOST_H, .required = true),
    NUMBER(vehicle, recharge_h, "how long it takes to charge", .most = MOST_H, .required = true),
    NUMBER(vehicle, storage_kbytes, "the data that it can carry", .least = 1e-9,
           .most = MOST_KBYTES, .required = true),
    NUMBER(vehicle, reserve_pct, "the charge that is never planned for", .most = 99, .usual = 10),
    KEY(vehicle, moos, KEY_TEXT, "its MOOSDB, as \"host:port\""),
    {0},
};

const char *const event_kind_keys[] = {"fail", "restore", "node", "outage_h", NULL};

const struct key event_keys[] = {
    NUMBER(event, at_h, "when it happens", .most = MOST_H, .required = true),
    OTHER("fail", "the vehicle, node or depot that fails"),
    OTHER("restore", "the vehicle, node or depot that returns"),
    OTHER("node", "the node whose rate changes"),
    NUMBER(event, rate_bps, "the node's new rate", .most = MOST_BPS),
    NUMBER(event, outage_h, "how long the network is down", .most = MOST_H),
    {0},
};

static const struct key planner_keys[] = {
    KEY(planner_settings, policy, KEY_WORD, "how to plan", .words = policy_names),
    KEY(planner_settings, horizon, KEY_COUNT, "epochs that rollout looks ahead", .most = 10000),
    NUMBER(planner_settings, discount, "rollout's discount for each epoch", .most = 1),
    NUMBER(planner_settings, loss_weight, "the weight on a bit lost", .most = 1e12),
    NUMBER(planner_settings, revisit_weight, "the weight on an hour overdue", .most = 1e15),
    KEY(planner_settings, effort, KEY_COUNT, "iterations for each decision", .most = 1e8),
    {0},
};

static const struct key sea_keys[] = {
    KEY(sea, seed, KEY_SEED, "the seed of the sea and of the search", .most = 0x1p53 - 1),
    NUMBER(sea, travel_noise_pct, "the most that a travel time is off by", .most = 99),
    NUMBER(sea, energy_noise_pct, "the most that a leg's energy is off by", .most = 99),
    NUMBER(sea, reading_noise_pct, "the most that a reading is off by", .most = 99),
    KEY(sea, rates_known, KEY_FLAG, "whether the planner may read rate_bps"),
    KEY(sea, learn_rates, KEY_FLAG, "whether rates are learnt from reports"),
    NUMBER(sea, assumed_rate_bps, "the first guess at an unknown rate", .most = MOST_BPS),
    {0},
};

static const struct key acoustic_keys[] = {
    NUMBER(acoustic, range_km, "the longest hop", .least = 0.001, .most = MOST_KM),
    NUMBER(acoustic, bitrate_bps, "the modems' bit rate", .least = 1, .most = MOST_BPS),
    NUMBER(acoustic, loss_pct, "the packets lost on each hop", .most = 100),
    NUMBER(acoustic, sound_mps, "the speed of sound", .least = 100, .most = 3e8),
    KEY(acoustic, retries, KEY_COUNT, "how often a lost packet is sent again", .most = 20),
    {0},
};

static const struct key moos_keys[] = {
    KEY(moos_names, client, KEY_TEXT, "the name that Shoal connects under"),
    KEY(moos_names, report_var, KEY_TEXT, "carries the node report"),
    KEY(moos_names, leg_var, KEY_TEXT, "updates the waypoint behaviour"),
    KEY(moos_names, depth_var, KEY_TEXT, "updates the depth behaviour"),
    KEY(moos_names, go_var, KEY_TEXT, "enables the leg"),
    KEY(moos_names, arrived_var, KEY_TEXT, "is posted on arrival"),
    KEY(moos_names, result_var, KEY_TEXT, "carries the helm's answer to an update"),
    KEY(moos_names, override_var, KEY_TEXT, "hands control to the helm"),
    KEY(moos_names, return_var, KEY_TEXT, "is true while the vehicle goes home on its own"),
    KEY(moos_names, home_var, KEY_TEXT, "says where home is"),
    KEY(moos_names, alive_var, KEY_TEXT, "restarts the vehicle's timer"),
    KEY(moos_names, patience_var, KEY_TEXT, "sets that timer"),
    KEY(moos_names, battery_field, KEY_TEXT, "the node report's field for the battery"),
    KEY(moos_names, storage_field, KEY_TEXT, "the node report's field for the data aboard"),
    {0},
};

static const struct key link_keys[] = {
    KEY(link_settings, kind, KEY_WORD, "how the vehicles are reached", .words = link_kind_names),
    OTHER("command", "the bridge program and its arguments"),
    OTHER("folder", "where the bridge runs"),
    NUMBER(link_settings, silence_s, "the silence after which contact is lost", .least = 0.001,
           .most = 1e9),
    NUMBER(link_settings, arrival_radius_m, "how near counts as arrived", .least = 0.001,
           .most = 1e6),
    NUMBER(link_settings, time_warp, "mission seconds in a real second", .most = 1e5),
    KEY(link_settings, moos, KEY_GROUP, "the names in the vehicles' settings", .keys = moos_keys),
    {0},
};

static const struct key defaults_keys[] = {
    OTHER("vehicle", "what a vehicle takes if it lacks a key", .keys = vehicle_keys),
    OTHER("depot", "what a depot takes if it lacks a key", .keys = depot_keys),
    OTHER("node", "what a node takes if it lacks a key", .keys = node_keys),
    {0},
};

const struct key scenario_keys[] = {
    KEY(scenario, name, KEY_TEXT, "what the deployment is called"),
    NUMBER(scenario, revisit_h, "the longest time between visits to a node", .least = 0.001,
           .most = MOST_H),
    NUMBER(scenario, patience_h, "how long a vehicle waits for an order", .least = 0.02,
           .most = MOST_H),
    KEY(scenario, planner, KEY_GROUP, "how decisions are made", .keys = planner_keys),
    KEY(scenario, sea, KEY_GROUP, "what is uncertain", .keys = sea_keys),
    KEY(scenario, acoustic, KEY_GROUP, "the network", .keys = acoustic_keys),
    KEY(scenario, link, KEY_GROUP, "where the vehicles are", .keys = link_keys),
    OTHER("defaults", "what entries take if they lack a key", .keys = defaults_keys),
    OTHER("vehicles", "the fleet", .keys = vehicle_keys, .required = true),
    OTHER("depots", "where vehicles charge and unload", .keys = depot_keys, .required = true),
    OTHER("nodes", "where data gathers", .keys = node_keys, .required = true),
    OTHER("events", "what goes wrong, and when", .keys = event_keys),
    {0},
};

const struct key *key_find(const struct key keys[], const char *name)
{
	for (const struct key *key = keys; key->name; key++)
		if (strcmp(key->name, name) == 0)
			return key;
	return NULL;
}

bool key_is_numeric(const struct key *key)
{
	return key->type == KEY_NUMBER || key->type == KEY_COUNT || key->type == KEY_SEED;
}

bool key_check_number(const struct key *key, double value, struct error *error)
{
	const bool whole = key->type != KEY_NUMBER;

	if (value >= key->least && value <= key->most && (!whole || value == floor(value)))
		return true;
	return FAIL(error, "%s is %s; it must be a %snumber from %s to %s", key->name,
	            format_exact(value).text, whole ? "whole " : "", format_exact(key->least).text,
	            format_exact(key->most).text);
}

double key_get_number(const struct key *key, const void *item)
{
	const void *member = (const char *)item + key->offset;

	if (key->type == KEY_NUMBER)
		return *(const double *)member;
	return key->type == KEY_SEED ? (double)*(const long long *)member : *(const int *)member;
}

void key_set_number(const struct key *key, void *item, double value)
{
	void *member = (char *)item + key->offset;

	if (key->type == KEY_NUMBER)
		*(double *)member = value;
	else if (key->type == KEY_SEED)
		*(long long *)member = (long long)value;
	else
		*(int *)member = (int)value;
}
