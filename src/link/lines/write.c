#include "shoal/base/units.h"
#include "shoal/link/lines/line.h"
#include "shoal/model/present.h"

#include <jansson.h>
#include <stdlib.h>

static void add_line(struct text *out, json_t *object)
{
	char *line = json_dumps(object, JSON_COMPACT | JSON_REAL_PRECISION(12));

	if (line)
		text_printf(out, "%s\n", line);
	free(line);
	json_decref(object);
}

static json_t *located(json_t *object, enum frame frame, struct position position)
{
	const bool planar = frame == FRAME_PLANAR;

	json_object_set_new(object, planar ? "x_km" : "lon", json_real(position.east));
	json_object_set_new(object, planar ? "y_km" : "lat", json_real(position.north));
	json_object_set_new(object, "depth_m", json_real(position.depth_m));
	return object;
}

static json_t *stop_json(const struct scenario *scenario, place_id place)
{
	if (place < 0)
		return json_null();
	return located(json_pack("{ssss}", "name", scenario->places[place].name, "kind",
	                         scenario_is_depot(scenario, place) ? "depot" : "node"),
	               scenario->frame, scenario->places[place].position);
}

static json_t *vehicle_json(const struct world *belief, vehicle_id vehicle, double now_h)
{
	const struct scenario *scenario = belief->scenario;
	const struct vehicle *hull = &scenario->vehicles[vehicle];
	const struct vehicle_status status = present_vehicle(belief, vehicle, now_h);
	const bool travels = status.activity == ACTIVITY_TRAVEL;
	json_t *believed = json_pack(
	    "{sssbsfsf}", travels ? "to" : "at", scenario->places[status.place].name, "docked",
	    !travels && scenario_is_depot(scenario, status.place), "battery_pct",
	    100 * status.battery_km / vehicle_range_km(hull), "storage_kbytes", status.load_kbytes);

	return json_pack("{sssfsfsfsfso}", "name", hull->name, "speed_mps", hull->speed_mps,
	                 "endurance_h", hull->endurance_h, "recharge_h", hull->recharge_h,
	                 "capacity_kbytes", hull->storage_kbytes, "believed",
	                 located(believed, scenario->frame, status.position));
}

void bridge_hello_write(struct text *out, const struct world *belief, const char *mission,
                        double now_h, double warp)
{
	const struct scenario *scenario = belief->scenario;
	json_t *vehicles = json_array();

	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		json_array_append_new(vehicles, vehicle_json(belief, vehicle, now_h));
	add_line(out, json_pack("{sssisssssfsfsoso}", "type", "hello", "version", LINES_VERSION,
	                        "mission", mission, "scenario", scenario->name, "time_h", now_h,
	                        "silence_s", scenario->link.silence_s, "time_warp",
	                        warp > 0 ? json_real(warp) : json_null(), "vehicles", vehicles));
}

void bridge_order_write(struct text *out, const struct scenario *scenario, const char *mission,
                        const struct order *order)
{
	const struct vehicle *hull = &scenario->vehicles[order->vehicle];
	json_t *then = json_array();

	for (int i = 0; i < order->then.count; i++)
		json_array_append_new(then, stop_json(scenario, order->then.places[i]));
	add_line(out,
	         json_pack("{sssssisssosfsfsfsoso}", "type", "order", "mission", mission, "order",
	                   order->id, "vehicle", hull->name, "to", stop_json(scenario, order->place),
	                   "hold_s", order->place == PLACE_HOLD ? order->hold_h * SECONDS_PER_H : 0.0,
	                   "speed_mps", hull->speed_mps, "patience_s",
	                   scenario->patience_h * SECONDS_PER_H, "then", then, "safe_depot",
	                   stop_json(scenario, order->safe_depot)));
}
