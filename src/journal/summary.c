#include "shoal/journal/summary.h"

#include "shoal/base/memory.h"

struct summary summary_at(const struct fold *fold, double time_h)
{
	const struct world *world = fold_outcome(fold);

	return (struct summary){
	    .policy = fold->planner.policy,
	    .epochs = fold->epoch,
	    .duration_h = time_h,
	    .totals = present_totals(world, time_h),
	    .tally = fold->tally,
	    .traffic_bits = world->traffic_bits,
	    .traffic_packets = world->traffic_packets,
	};
}

double totals_lost_pct(const struct totals *totals)
{
	return totals->generated_kbytes > 0 ? 100 * totals->lost_kbytes / totals->generated_kbytes : 0;
}

json_t *summary_to_json(const struct summary *summary)
{
	const struct totals *totals = &summary->totals;
	const struct tally *tally = &summary->tally;
	const struct {
		const char *name;
		json_t *value;
	} members[] = {
	    {"policy", json_string(policy_names[summary->policy])},
	    {"epochs", json_integer(summary->epochs)},
	    {"duration_h", json_real(summary->duration_h)},
	    {"generated_kbytes", json_real(totals->generated_kbytes)},
	    {"collected_kbytes", json_real(totals->collected_kbytes)},
	    {"delivered_kbytes", json_real(totals->delivered_kbytes)},
	    {"lost_kbytes", json_real(totals->lost_kbytes)},
	    {"lost_pct", json_real(totals_lost_pct(totals))},
	    {"buffered_kbytes", json_real(totals->buffered_kbytes)},
	    {"aboard_kbytes", json_real(totals->aboard_kbytes)},
	    {"sunk_kbytes", json_real(totals->sunk_kbytes)},
	    {"late_node_h", json_real(totals->late_node_h)},
	    {"stranded", json_integer(totals->stranded)},
	    {"travelled_km", json_real(totals->travelled_km)},
	    {"charges_used", json_real(totals->charges_used)},
	    {"control_bits", json_real(summary->traffic_bits)},
	    {"control_packets", json_integer(summary->traffic_packets)},
	    {"accepted", json_integer(tally->accepted)},
	    {"overridden", json_integer(tally->overridden)},
	    {"auto", json_integer(tally->automatic)},
	    {"decision_ms_mean",
	     json_real(tally->proposals ? tally->planning_ms_sum / tally->proposals : 0)},
	    {"decision_ms_max", json_real(tally->planning_ms_max)},
	};
	json_t *json = json_object();

	for (int i = 0; i < COUNT_OF(members); i++)
		json_object_set_new(json, members[i].name, members[i].value);
	return json;
}
