#include "support/strait.h"

#include "shoal/scenario/file.h"
#include "support/suite.h"

static const char text[] =
    "name = \"strait\"; revisit_h = 20;\n"
    "defaults = {\n"
    "  vehicle = { speed_mps = 2.5; endurance_h = 10; recharge_h = 9; storage_kbytes = 100;\n"
    "              reserve_pct = 0; start = \"west\"; };\n"
    "  depot = { docks = 1; };\n"
    "  node = { buffer_kbytes = 45; rate_bps = 10; };\n"
    "};\n"
    "vehicles = ({ name = \"a\"; }, { name = \"b\"; }, { name = \"c\"; });\n"
    "depots = ({ name = \"west\"; x_km = 0; y_km = 0; },\n"
    "          { name = \"east\"; x_km = 40; y_km = 0; });\n"
    "nodes = ({ name = \"near\"; x_km = 10; y_km = 0; },\n"
    "         { name = \"mid\"; x_km = 20; y_km = 0; },\n"
    "         { name = \"far\"; x_km = 30; y_km = 0; },\n"
    "         { name = \"remote\"; x_km = 70; y_km = 0; });\n";

struct voyage *strait_new(void)
{
	struct error error;
	struct scenario *scenario = scenario_read_text(text, strlen(text), "strait.cfg", &error);

	ck_assert_ok(scenario, error);
	return voyage_new(scenario);
}

void strait_put(struct state *state, vehicle_id vehicle, place_id place, double battery_km)
{
	state->vehicles[vehicle].place = place;
	state->vehicles[vehicle].ready_h = state->now_h;
	state->vehicles[vehicle].battery_km = battery_km;
	if (place >= state->depot_count)
		state->places[place].visitor = vehicle;
}
