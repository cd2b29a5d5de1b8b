#include "shoal/console/choice.h"

#include "shoal/base/memory.h"
#include "shoal/console/playback.h"
#include "shoal/model/present.h"

#include <math.h>

/* The worst few scores are often far below the rest, and would flatten every difference. */
#define COMPARED_SCORES 10

bool choice_is_latest(const struct choice *choice, const struct fold *fold)
{
	if (choice->stage == CHOICE_NONE || fold->proposal.candidate_count == 0)
		return choice->stage == CHOICE_NONE && fold->proposal.candidate_count == 0;
	return choice->proposal.epoch == fold->proposal.epoch &&
	       choice->proposal.revision == fold->proposal.revision &&
	       choice->proposal.planning_ms == fold->proposal.planning_ms;
}

static void forget_proposal(struct choice *choice)
{
	if (choice->stage != CHOICE_NONE)
		state_free(&choice->state);
	proposal_free(&choice->proposal);
	free(choice->options);
	*choice = (struct choice){.chart = choice->chart};
}

void choice_free(struct choice *choice)
{
	forget_proposal(choice);
	if (choice->chart)
		chart_free(choice->chart);
	choice->chart = NULL;
}

static bool chart_fits(const struct chart *chart, const struct scenario *scenario)
{
	if (!chart || chart->place_count != scenario->place_count)
		return false;
	for (place_id place = 0; place < chart->place_count; place++) {
		const struct position a = chart->positions[place], b = scenario->places[place].position;

		if (a.east != b.east || a.north != b.north || a.depth_m != b.depth_m)
			return false;
	}
	return true;
}

static void add_option(struct choice *choice, const struct fold *fold, place_id place,
                       const struct candidate *candidate, enum ruling ruling)
{
	const vehicle_id vehicle = choice->proposal.vehicle;
	const struct vehicle *hull = &fold->scenario->vehicles[vehicle];
	const double km = place == PLACE_HOLD ? 0 : chart_row_km(choice->chart, choice->from)[place];
	const double battery_km = present_vehicle(&fold->belief, vehicle, fold->time_h).battery_km;
	const double travel_h = place == PLACE_HOLD ? NAN : km / vehicle_speed_kmh(hull);

	choice->options[choice->option_count++] = (struct alternative){
	    .place = place,
	    .candidate = candidate,
	    .ruling = ruling,
	    .takes_h = candidate ? candidate->takes_h : travel_h,
	    .battery = (battery_km - km) / vehicle_range_km(hull),
	};
	choice->safe_count += ruling_is_safe(ruling);
}

static void add_scored_options(struct choice *choice, const struct fold *fold)
{
	const struct proposal *proposal = &choice->proposal;
	int *order = NEW_ARRAY(int, proposal->candidate_count);

	proposal_rank(proposal, order);
	choice->lowest_score = INFINITY;
	choice->highest_score = -INFINITY;
	for (int rank = 0; rank < proposal->candidate_count; rank++) {
		const struct candidate *candidate = &proposal->candidates[order[rank]];

		add_option(choice, fold, candidate->place, candidate,
		           candidate->offered ? RULING_OFFERED : RULING_ALLOWED);
		if (rank < COMPARED_SCORES)
			choice->lowest_score = fmin(choice->lowest_score, candidate->score);
		choice->highest_score = fmax(choice->highest_score, candidate->score);
	}
	free(order);
}

static void add_other_options(struct choice *choice, const struct fold *fold)
{
	const int place_count = fold->scenario->place_count;
	enum ruling *rulings = NEW_ARRAY(enum ruling, place_count);

	state_rule(&choice->state, choice->proposal.vehicle, rulings);
	if (!proposal_find(&choice->proposal, PLACE_HOLD))
		add_option(choice, fold, PLACE_HOLD, NULL, RULING_ALLOWED);
	for (int safe = 1; safe >= 0; safe--)
		for (place_id place = 0; place < place_count; place++)
			if (ruling_is_safe(rulings[place]) == safe && !proposal_find(&choice->proposal, place))
				add_option(choice, fold, place, NULL, rulings[place]);
	free(rulings);
}

/* The fold must stand where the proposal is open. */
static void copy_proposal(struct choice *choice, const struct fold *fold)
{
	if (!chart_fits(choice->chart, fold->scenario)) {
		choice_free(choice);
		choice->chart = chart_new(fold->scenario);
	}
	choice->stage = CHOICE_OPEN;
	choice->proposal = fold->proposal;
	choice->proposal.routes = NULL;
	choice->proposal.candidates =
	    CLONE_ARRAY(fold->proposal.candidates, fold->proposal.candidate_count);
	choice->proposed_h = fold->time_h;
	state_build(&choice->state, &fold->belief, choice->chart, fold->time_h);
	choice->from = choice->state.vehicles[fold->proposal.vehicle].place;
	choice->options = NEW_ARRAY(struct alternative,
	                            fold->scenario->place_count + fold->proposal.candidate_count + 1);
	add_scored_options(choice, fold);
	add_other_options(choice, fold);
}

void choice_load(struct choice *choice, struct recording *recording)
{
	const off_t cursor = recording_cursor(recording);
	const struct fold *fold = recording_fold(recording);

	forget_proposal(choice);
	if (fold->proposal.candidate_count > 0 && fold->stage != STAGE_PROPOSED)
		recording_seek(recording, playback_find_back(recording, cursor, RECORD_PROPOSAL));
	if (recording_fold(recording)->proposal.candidate_count > 0)
		copy_proposal(choice, recording_fold(recording));
	if (recording_cursor(recording) != cursor)
		recording_seek(recording, cursor);
	choice_follow(choice, recording_fold(recording));
}

void choice_follow(struct choice *choice, const struct fold *fold)
{
	if (choice->stage == CHOICE_NONE)
		return;
	if (fold->epoch == choice->proposal.epoch) {
		choice->stage = fold->stage == STAGE_PROPOSED ? CHOICE_OPEN : CHOICE_REPLANNING;
	} else if (fold->decision.order.id == choice->proposal.epoch) {
		choice->stage = CHOICE_DECIDED;
		choice->decision = fold->decision;
		STRING_COPY(choice->decided_by, fold->decided_by);
		STRING_COPY(choice->decided_why, fold->decided_why);
	} else if (choice_is_latest(choice, fold)) {
		choice->stage = CHOICE_LAPSED;
	}
}

const struct alternative *choice_find(const struct choice *choice, place_id place)
{
	for (int i = 0; i < choice->option_count; i++)
		if (choice->options[i].place == place)
			return &choice->options[i];
	return NULL;
}

void choice_explain(const struct choice *choice, const struct scenario *scenario,
                    const struct alternative *option, struct error *reason)
{
	state_explain(&choice->state, scenario, choice->proposal.vehicle, option->place, option->ruling,
	              reason);
}
