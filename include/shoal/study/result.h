#ifndef SHOAL_STUDY_RESULT_H
#define SHOAL_STUDY_RESULT_H

#include "shoal/base/units.h"
#include "shoal/model/scenario.h"

/* One case of a sweep: what was set, and what came of it. See shoal-sweep(1). */

enum axis {
	AXIS_POLICY, /* its values are those of enum policy */
	AXIS_HORIZON,
	AXIS_DISCOUNT,
	AXIS_LOSS_WEIGHT,
	AXIS_REVISIT_WEIGHT,
	AXIS_EFFORT,
	AXIS_VEHICLES,
	AXIS_DOCKS, /* at each depot; 0 where a scenario's depots differ and are left as they are */
	AXIS_SEED,  /* last, because means are taken over it */
	AXIS_COUNT,
};

enum measure {
	MEASURE_EPOCHS,
	MEASURE_DURATION,
	MEASURE_EPOCH_GAP,
	MEASURE_GENERATED,
	MEASURE_COLLECTED,
	MEASURE_DELIVERED,
	MEASURE_LOST,
	MEASURE_SUNK,
	MEASURE_CEILING_RATE,
	MEASURE_COLLECTED_RATE,
	MEASURE_LOST_RATE,
	MEASURE_LOST_PCT,
	MEASURE_LATE,
	MEASURE_TRAVELLED,
	MEASURE_CHARGES,
	MEASURE_STRANDED,
	MEASURE_DECISION_MEAN, /* these three are timings, and differ from run to run */
	MEASURE_DECISION_SD,
	MEASURE_DECISION_MAX,
	MEASURE_COUNT,
};

struct quantity {
	const char *key;   /* in CSV and JSON: "lost_kbytes_per_h" */
	const char *title; /* for people: "lost" */
	const char *unit;  /* "kB/h", or "" */
};

extern const struct quantity axis_quantities[AXIS_COUNT];
extern const struct quantity measure_quantities[MEASURE_COUNT];

enum {
	MAX_CASES = 100000,
	FINGERPRINT_SIZE = 17,
};

struct result {
	int number; /* from 1 */
	char scenario[NAME_SIZE];
	double settings[AXIS_COUNT];
	double measures[MEASURE_COUNT];
};

/* A setting as it is typed: "rollout", "0.7675". */
struct label axis_format(enum axis axis, double value);

/* Whether the setting can make a difference under the policy. */
bool policy_heeds(enum policy policy, enum axis axis);

#endif
