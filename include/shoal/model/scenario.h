#ifndef SHOAL_MODEL_SCENARIO_H
#define SHOAL_MODEL_SCENARIO_H

#include "shoal/model/position.h"

#include <stdbool.h>

/* A deployment as its file describes it, with defaults filled in. See shoal-scenario(5). */

enum {
	NAME_SIZE = 128,
	MAX_PLACES = 5000,
	MAX_VEHICLES = 1000,
	MAX_DOCKS = 1000,
	MAX_EVENTS = 10000,
};

/* The revisit period of a node that has none: finite, and longer than any mission. */
#define NO_REVISIT_H 1e7

/* Indexes into a scenario's arrays. */
typedef int place_id;
typedef int vehicle_id;

enum {
	NO_VEHICLE = -1,
	NO_PLACE = -1,
	PLACE_HOLD = -2, /* stands for a destination: stay where you are for a while */
};

enum policy {
	POLICY_FLEET,
	POLICY_ROLLOUT,
	POLICY_GREEDY,
	POLICY_SAVINGS,
};

extern const char *const policy_names[];

struct planner_settings {
	enum policy policy;
	int horizon;           /* H */
	double discount;       /* γ */
	double loss_weight;    /* λ */
	double revisit_weight; /* θ */
	int effort;            /* iterations of search; 0 lets the policy choose */
};

/* A depot or a node. Each leaves the other's fields at zero. */
struct place {
	char name[NAME_SIZE];
	struct position position;
	int docks;
	double buffer_kbytes;
	double rate_bps;
	double revisit_h;
	double priority;
	double burst_kbytes;  /* comes on top of the steady rate, */
	double burst_every_h; /* at random times this far apart on average; 0 for never */
};

struct vehicle {
	char name[NAME_SIZE];
	place_id start;
	double speed_mps;
	double endurance_h;
	double recharge_h;
	double storage_kbytes;
	double reserve_pct;
	char moos[2 * NAME_SIZE]; /* "host:port" or "host" */
};

struct sea {
	long long seed;
	double travel_noise_pct;
	double energy_noise_pct;
	double reading_noise_pct;
	bool rates_known;
	bool learn_rates;
	double assumed_rate_bps; /* while a rate is unknown; 0 for a bufferful each revisit period */
};

struct acoustic {
	bool present; /* without it, messages are instant and perfect */
	double range_km;
	double bitrate_bps;
	double loss_pct;
	double sound_mps;
	int retries;
};

enum event_kind {
	EVENT_FAIL,
	EVENT_RESTORE,
	EVENT_RATE,
	EVENT_OUTAGE,
};

struct event {
	double at_h;
	enum event_kind kind;
	vehicle_id vehicle; /* a failure or a return names a vehicle or a place */
	place_id place;
	double rate_bps;
	double outage_h;
};

enum link_kind {
	LINK_SIM,
	LINK_LINES,
	LINK_MOOS,
};

extern const char *const link_kind_names[];

/* The names that the vehicles' MOOS settings use. */
struct moos_names {
	char client[NAME_SIZE];
	char report_var[NAME_SIZE];
	char leg_var[NAME_SIZE];
	char depth_var[NAME_SIZE];
	char go_var[NAME_SIZE];
	char arrived_var[NAME_SIZE];
	char result_var[NAME_SIZE];
	char override_var[NAME_SIZE];
	char return_var[NAME_SIZE];
	char home_var[NAME_SIZE];
	char alive_var[NAME_SIZE];
	char patience_var[NAME_SIZE];
	char battery_field[NAME_SIZE];
	char storage_field[NAME_SIZE];
};

struct link_settings {
	enum link_kind kind;
	char **command; /* the bridge's arguments, ending in NULL; NULL if there is no bridge */
	char *folder;   /* where the bridge runs: the scenario file's folder, or NULL */
	double silence_s;
	double arrival_radius_m;
	double time_warp; /* mission seconds in a real second; 0 follows the vehicles */
	struct moos_names moos;
};

struct scenario {
	char name[NAME_SIZE];
	enum frame frame;
	double revisit_h;
	double patience_h; /* how long a vehicle waits for an order before it flies its next stop */
	struct planner_settings planner;
	struct sea sea;
	struct acoustic acoustic;
	struct link_settings link;

	/* Depots come first, so that a node added during a mission renumbers nothing. */
	struct place *places;
	int depot_count, place_count;
	place_id *places_by_name;

	struct vehicle *vehicles;
	int vehicle_count;

	struct event *events; /* in time order */
	int event_count;
};

/* An empty scenario with every setting at its default. */
struct scenario *scenario_new(void);
struct scenario *scenario_clone(const struct scenario *scenario);
void scenario_free(struct scenario *scenario);

/* Call this after the places change and before they are looked up. */
void scenario_index(struct scenario *scenario);

place_id scenario_find_place(const struct scenario *scenario, const char *name);
vehicle_id scenario_find_vehicle(const struct scenario *scenario, const char *name);

/* Also gives "hold" for PLACE_HOLD and "" for NO_PLACE. */
const char *scenario_place_name(const struct scenario *scenario, place_id place);

double scenario_distance_km(const struct scenario *scenario, place_id a, place_id b);

/* Whether, in a simulation, what is reported can differ from what is true. */
bool scenario_is_uncertain(const struct scenario *scenario);

static inline bool scenario_is_depot(const struct scenario *scenario, place_id place)
{
	return place >= 0 && place < scenario->depot_count;
}

static inline bool scenario_is_node(const struct scenario *scenario, place_id place)
{
	return place >= scenario->depot_count;
}

double vehicle_speed_kmh(const struct vehicle *vehicle);
double vehicle_range_km(const struct vehicle *vehicle);

#endif
