#include "shoal/journal/trend.h"

#include "shoal/model/present.h"

#include <math.h>

struct sample trend_sample(const struct world *world, double at_h)
{
	const struct scenario *scenario = world->scenario;
	const struct totals totals = present_totals(world, at_h);
	struct sample sample = {
	    .generated_kbytes = totals.generated_kbytes,
	    .collected_kbytes = totals.collected_kbytes,
	    .delivered_kbytes = totals.delivered_kbytes,
	    .lost_kbytes = totals.lost_kbytes,
	    .late_node_h = totals.late_node_h,
	};

	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		const double fill =
		    present_place(world, node, at_h).level_kbytes / scenario->places[node].buffer_kbytes;

		sample.mean_fill += fill / (scenario->place_count - scenario->depot_count);
		sample.worst_fill = fmax(sample.worst_fill, fill);
	}
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		sample.mean_battery += present_vehicle(world, vehicle, at_h).battery_km /
		                       vehicle_range_km(&scenario->vehicles[vehicle]) /
		                       scenario->vehicle_count;
	return sample;
}

void trend_extend(struct trend *trend, const struct world *world, double until_h)
{
	while (trend->count * trend->step_h < until_h) {
		if (trend->count == TREND_SAMPLES) {
			trend->count /= 2;
			trend->step_h *= 2;
			for (int i = 0; i < trend->count; i++)
				trend->samples[i] = trend->samples[2 * i];
		}
		trend->samples[trend->count] = trend_sample(world, trend->count * trend->step_h);
		trend->count++;
	}
}
