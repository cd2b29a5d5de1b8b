/* The rate is the mean growth between sightings, with a fading memory. The errors of successive
 * readings cancel in that mean, and bursts average out. History is dropped when the growth shows,
 * beyond the noise, that the rate itself has changed. */

#include "shoal/model/predictor.h"

#include "shoal/base/units.h"

#include <limits.h>
#include <math.h>

#define LONGEST_PERIOD_H 48.0
#define MEMORY_IN_PERIODS 3
#define STEADY_INTERVALS 2
#define LEAST_NOISE 0.01
#define SHORTEST_INTERVAL_H (1.0 / 60)

/* Sightings closer together than this share of a buffer, and of a period, say little. */
#define TELLING_SHARE 0.1

/* A buffer that is full too soon gives only a lower bound, so the rate is put above it. */
#define ABOVE_BOUND 1.25

struct interval {
	double hours;
	double kbytes_per_h;
	double noise_kbytes_per_h;
	bool lower_bound;
};

/* The time scale of a node whose rate is not known: its revisit period, if it has a short one. */
static double period_h(const struct place *node)
{
	return fmin(node->revisit_h, LONGEST_PERIOD_H);
}

static double memory_h(const struct place *node)
{
	return MEMORY_IN_PERIODS * period_h(node);
}

static void measure_from(struct predictor *predictor, double at_h, double kbytes)
{
	predictor->from_h = at_h;
	predictor->from_kbytes = kbytes;
	predictor->guessed_h = predictor->guessed_kbytes = NAN;
}

void predictor_interrupt(struct predictor *predictor)
{
	measure_from(predictor, NAN, 0);
}

double predictor_state(struct predictor *predictor, const struct place *node, double rate_bps)
{
	const bool bursts = node->burst_every_h > 0;

	predictor_interrupt(predictor);
	predictor->weight_h = memory_h(node);
	predictor->steady = bursts ? 0 : STEADY_INTERVALS;
	predictor->stated = true;
	return rate_bps * KBYTES_PER_H_PER_BPS +
	       (bursts ? node->burst_kbytes / node->burst_every_h : 0);
}

double predictor_start(struct predictor *predictor, const struct scenario *scenario, place_id node,
                       double now_h)
{
	const struct place *spec = &scenario->places[node];
	double rate_kbytes_per_h = spec->buffer_kbytes / period_h(spec);

	*predictor = (struct predictor){.last_kbytes_per_h = NAN};
	if (scenario->sea.rates_known)
		rate_kbytes_per_h = predictor_state(predictor, spec, spec->rate_bps);
	else if (scenario->sea.assumed_rate_bps > 0)
		rate_kbytes_per_h = scenario->sea.assumed_rate_bps * KBYTES_PER_H_PER_BPS;
	measure_from(predictor, now_h, 0);
	return rate_kbytes_per_h;
}

bool reading_may_be_full(const struct scenario *scenario, place_id node, double kbytes)
{
	return kbytes >=
	       scenario->places[node].buffer_kbytes * (1 - scenario->sea.reading_noise_pct / 100);
}

static void count_visit(struct predictor *predictor)
{
	predictor->visits += predictor->visits < INT_MAX;
}

static void accept_guess(struct predictor *predictor)
{
	if (isnan(predictor->guessed_h))
		return;
	measure_from(predictor, predictor->guessed_h, predictor->guessed_kbytes);
	count_visit(predictor);
}

void predictor_skip_visit(struct predictor *predictor, double at_h, double left_kbytes)
{
	accept_guess(predictor);
	predictor->guessed_h = at_h;
	predictor->guessed_kbytes = left_kbytes;
}

static bool agrees(const struct interval *interval, double kbytes_per_h)
{
	return fabs(interval->kbytes_per_h - kbytes_per_h) <= interval->noise_kbytes_per_h;
}

/* How much of the history still counts after a surprise. A single jump in a node that has had
 * others is a burst; a jump in a steady node, or the same high rate twice, is a new rate. A fall is
 * believed more slowly, because only a rate that is too low loses data. */
static double weight_after_surprise(const struct predictor *predictor,
                                    const struct interval *interval, double rate_kbytes_per_h)
{
	const bool was_steady = predictor->steady >= STEADY_INTERVALS;

	if (interval->kbytes_per_h < rate_kbytes_per_h)
		return was_steady ? fmin(predictor->weight_h, interval->hours) : predictor->weight_h;
	return was_steady || agrees(interval, predictor->last_kbytes_per_h) ? 0 : predictor->weight_h;
}

static double weigh(struct predictor *predictor, const struct place *node,
                    const struct interval *interval, double rate_kbytes_per_h)
{
	const bool expected = agrees(interval, rate_kbytes_per_h);

	if (interval->lower_bound && interval->kbytes_per_h <= rate_kbytes_per_h)
		return rate_kbytes_per_h;
	if (!expected) {
		predictor->weight_h = weight_after_surprise(predictor, interval, rate_kbytes_per_h);
		predictor->stated = false;
	}
	predictor->steady = expected ? (int)fmin(predictor->steady + 1.0, STEADY_INTERVALS) : 0;
	predictor->last_kbytes_per_h = interval->kbytes_per_h;
	if (predictor->stated)
		return rate_kbytes_per_h;

	const double seen =
	    interval->kbytes_per_h * (interval->lower_bound && !expected ? ABOVE_BOUND : 1);
	const double total_h = predictor->weight_h + interval->hours;
	predictor->weight_h = fmin(total_h, memory_h(node));
	return fmax(0, rate_kbytes_per_h + (seen - rate_kbytes_per_h) * interval->hours / total_h);
}

static bool is_telling(const struct predictor *predictor, const struct place *node,
                       const struct interval *interval, double rate_kbytes_per_h)
{
	const double kbytes = fmax(interval->kbytes_per_h, rate_kbytes_per_h) * interval->hours;

	return predictor->weight_h == 0 || kbytes >= TELLING_SHARE * node->buffer_kbytes ||
	       interval->hours >= TELLING_SHARE * period_h(node);
}

double predictor_learn(struct predictor *predictor, const struct scenario *scenario, place_id node,
                       double rate_kbytes_per_h, const struct sighting *sighting)
{
	const struct place *spec = &scenario->places[node];
	const double noise = fmax(scenario->sea.reading_noise_pct / 100, LEAST_NOISE);

	if (!scenario->sea.learn_rates || sighting->at_h < predictor->from_h)
		return rate_kbytes_per_h;
	if (sighting->collected)
		count_visit(predictor);
	else
		accept_guess(predictor);

	const double hours = sighting->at_h - predictor->from_h;
	const double grown_kbytes = sighting->found_kbytes - predictor->from_kbytes;
	/* Twice the readings' noise, because the rate that they are held against is noisy too. */
	const double noise_kbytes = 2 * noise * (sighting->found_kbytes + predictor->from_kbytes);
	const bool unheard_visit = sighting->visits > predictor->visits || grown_kbytes < -noise_kbytes;

	if (!unheard_visit && hours >= SHORTEST_INTERVAL_H) {
		const struct interval interval = {
		    hours, grown_kbytes / hours, noise_kbytes / hours,
		    sighting->at_least || reading_may_be_full(scenario, node, sighting->found_kbytes)};

		if (!sighting->collected && !is_telling(predictor, spec, &interval, rate_kbytes_per_h))
			return rate_kbytes_per_h;
		rate_kbytes_per_h = weigh(predictor, spec, &interval, rate_kbytes_per_h);
	} else if (!unheard_visit && !isnan(hours) && !sighting->collected) {
		return rate_kbytes_per_h;
	}
	if (sighting->visits > 0)
		predictor->visits = sighting->visits;
	measure_from(predictor, sighting->at_h, sighting->left_kbytes);
	return rate_kbytes_per_h;
}
