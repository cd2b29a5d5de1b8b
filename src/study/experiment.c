#include "shoal/study/experiment.h"

#include "shoal/base/memory.h"
#include "shoal/mission/simulation.h"

#include <math.h>

/* What a summary does not keep. */
struct logbook {
	struct simulation simulation;
	struct experiment *experiment;
	bool abandoned;
	int epochs;
	double last_epoch_h;
	double *gaps_h;
	int gap_count;
	int proposals;
	double planning_ms_squares;
};

static bool log_epoch(struct simulation *simulation, const struct fold *fold)
{
	struct logbook *log = (struct logbook *)simulation;
	const double share_done =
	    fmax(fold->time_h / simulation->hours,
	         simulation->epochs > 0 ? 1.0 * fold->epoch / simulation->epochs : 0);

	if (log->epochs++ > 0)
		APPEND(log->gaps_h, log->gap_count, fold->time_h - log->last_epoch_h);
	log->last_epoch_h = fold->time_h;
	if (fold->tally.proposals > log->proposals)
		log->planning_ms_squares += fold->proposal.planning_ms * fold->proposal.planning_ms;
	log->proposals = fold->tally.proposals;
	log->abandoned =
	    log->experiment->advance && !log->experiment->advance(log->experiment, fmin(share_done, 1));
	return !log->abandoned;
}

static double sort_for_median(double numbers[], int count)
{
	if (count == 0)
		return 0;
	qsort(numbers, count, sizeof *numbers, values_compare);
	return (numbers[(count - 1) / 2] + numbers[count / 2]) / 2;
}

static double ratio(double part, double whole)
{
	return whole > 0 ? part / whole : 0;
}

static void measure(struct logbook *log, const struct summary *summary,
                    double measures[MEASURE_COUNT])
{
	const struct totals *totals = &summary->totals;
	const struct tally *tally = &summary->tally;
	const double mean_ms = ratio(tally->planning_ms_sum, tally->proposals);
	const double squares = log->planning_ms_squares - mean_ms * tally->planning_ms_sum;

	measures[MEASURE_EPOCHS] = summary->epochs;
	measures[MEASURE_DURATION] = summary->duration_h;
	measures[MEASURE_EPOCH_GAP] = sort_for_median(log->gaps_h, log->gap_count);
	measures[MEASURE_GENERATED] = totals->generated_kbytes;
	measures[MEASURE_COLLECTED] = totals->collected_kbytes;
	measures[MEASURE_DELIVERED] = totals->delivered_kbytes;
	measures[MEASURE_LOST] = totals->lost_kbytes;
	measures[MEASURE_SUNK] = totals->sunk_kbytes;
	measures[MEASURE_CEILING_RATE] = ratio(totals->generated_kbytes, summary->duration_h);
	measures[MEASURE_COLLECTED_RATE] = ratio(totals->collected_kbytes, summary->duration_h);
	measures[MEASURE_LOST_RATE] = ratio(totals->lost_kbytes, summary->duration_h);
	measures[MEASURE_LOST_PCT] = totals_lost_pct(totals);
	measures[MEASURE_LATE] = totals->late_node_h;
	measures[MEASURE_TRAVELLED] = totals->travelled_km;
	measures[MEASURE_CHARGES] = totals->charges_used;
	measures[MEASURE_STRANDED] = totals->stranded;
	measures[MEASURE_DECISION_MEAN] = mean_ms;
	measures[MEASURE_DECISION_SD] = sqrt(fmax(0, ratio(squares, tally->proposals - 1)));
	measures[MEASURE_DECISION_MAX] = tally->planning_ms_max;
}

bool experiment_run(struct experiment *experiment, struct result *result, struct error *error)
{
	struct scenario *scenario = grid_case(experiment->grid, experiment->number, result);
	struct logbook log = {
	    .simulation = {.scenario = scenario,
	                   .hours = experiment->grid->hours,
	                   .epochs = experiment->grid->epochs,
	                   .threads = experiment->threads,
	                   .watch = log_epoch},
	    .experiment = experiment,
	};
	struct summary summary;
	const bool done = simulation_run(&log.simulation, &summary, error) &&
	                  (!log.abandoned || FAIL(error, "it was abandoned"));

	if (done)
		measure(&log, &summary, result->measures);
	else
		error_prefix(error, "case %d", experiment->number);
	free(log.gaps_h);
	scenario_free(scenario);
	return done;
}
