#include "shoal/study/result.h"

#include "shoal/base/text.h"

const struct quantity axis_quantities[AXIS_COUNT] = {
    [AXIS_POLICY] = {"policy", "policy", ""},
    [AXIS_HORIZON] = {"horizon", "horizon", ""},
    [AXIS_DISCOUNT] = {"discount", "discount", ""},
    [AXIS_LOSS_WEIGHT] = {"loss_weight", "loss weight", ""},
    [AXIS_REVISIT_WEIGHT] = {"revisit_weight", "revisit weight", ""},
    [AXIS_EFFORT] = {"effort", "effort", ""},
    [AXIS_VEHICLES] = {"vehicles", "vehicles", ""},
    [AXIS_DOCKS] = {"docks", "docks", ""},
    [AXIS_SEED] = {"seed", "seed", ""},
};

const struct quantity measure_quantities[MEASURE_COUNT] = {
    [MEASURE_EPOCHS] = {"epochs", "epochs", ""},
    [MEASURE_DURATION] = {"duration_h", "duration", "h"},
    [MEASURE_EPOCH_GAP] = {"epoch_gap_median_h", "median time between epochs", "h"},
    [MEASURE_GENERATED] = {"generated_kbytes", "generated", "kB"},
    [MEASURE_COLLECTED] = {"collected_kbytes", "collected", "kB"},
    [MEASURE_DELIVERED] = {"delivered_kbytes", "delivered", "kB"},
    [MEASURE_LOST] = {"lost_kbytes", "lost", "kB"},
    [MEASURE_SUNK] = {"sunk_kbytes", "went down with a vehicle", "kB"},
    [MEASURE_CEILING_RATE] = {"ceiling_kbytes_per_h", "ceiling", "kB/h"},
    [MEASURE_COLLECTED_RATE] = {"collected_kbytes_per_h", "collected", "kB/h"},
    [MEASURE_LOST_RATE] = {"lost_kbytes_per_h", "lost", "kB/h"},
    [MEASURE_LOST_PCT] = {"lost_pct", "lost", "%"},
    [MEASURE_LATE] = {"late_node_h", "late", "node-h"},
    [MEASURE_TRAVELLED] = {"travelled_km", "travelled", "km"},
    [MEASURE_CHARGES] = {"charges_used", "energy", "charges"},
    [MEASURE_STRANDED] = {"stranded", "stranded", ""},
    [MEASURE_DECISION_MEAN] = {"decision_ms_mean", "planning time, mean", "ms"},
    [MEASURE_DECISION_SD] = {"decision_ms_sd", "planning time, SD", "ms"},
    [MEASURE_DECISION_MAX] = {"decision_ms_max", "planning time, longest", "ms"},
};

struct label axis_format(enum axis axis, double value)
{
	struct label label;

	if (axis != AXIS_POLICY)
		return format_exact(value);
	STRING_COPY(label.text, policy_names[(int)value]);
	return label;
}

bool policy_heeds(enum policy policy, enum axis axis)
{
	switch (axis) {
	case AXIS_HORIZON:
	case AXIS_DISCOUNT:
		return policy == POLICY_ROLLOUT;
	case AXIS_LOSS_WEIGHT:
	case AXIS_REVISIT_WEIGHT:
		return policy == POLICY_ROLLOUT || policy == POLICY_GREEDY;
	case AXIS_EFFORT:
		return policy == POLICY_FLEET;
	default:
		return true;
	}
}
