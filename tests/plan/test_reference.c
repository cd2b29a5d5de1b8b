/* The scores of the first 120 epochs of paper-1, as another implementation computed them. */

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "support/plain_rollout.h"
#include "support/suite.h"
#include "support/voyage.h"

#include <stdio.h>

enum {
	REFERENCE_EPOCHS = 120
};

/* The file has 12 significant digits. */
#define SCORE_TOLERANCE 1e-4

struct row {
	char line[256];
	char *rest;
};

static const char *next_field(struct row *row)
{
	ck_assert_ptr_nonnull(row->rest);
	return strsep(&row->rest, ",\r\n");
}

static double next_number(struct row *row)
{
	double number;

	ck_assert(parse_number(next_field(row), &number));
	return number;
}

static bool read_row(FILE *file, struct row *row)
{
	row->rest = fgets(row->line, sizeof row->line, file);
	return row->rest != NULL;
}

static void check_proposal(FILE *file, const struct voyage *voyage, const struct proposal *proposal)
{
	const struct scenario *scenario = voyage->scenario;

	for (int i = 0; i < proposal->candidate_count; i++) {
		const struct candidate *candidate = &proposal->candidates[i];
		struct row row;

		ck_assert(read_row(file, &row));
		ck_assert_double_eq(next_number(&row), proposal->epoch);
		ck_assert_double_eq_tol(next_number(&row), voyage->state.now_h, 1e-6);
		ck_assert_str_eq(next_field(&row), scenario->vehicles[proposal->vehicle].name);
		ck_assert_str_eq(next_field(&row), scenario_place_name(scenario, candidate->place));
		ck_assert_double_eq_tol(next_number(&row), candidate->reward, SCORE_TOLERANCE);
		ck_assert_double_eq_tol(next_number(&row), candidate->cost_to_go, SCORE_TOLERANCE);
		ck_assert_double_eq_tol(next_number(&row), candidate->score, SCORE_TOLERANCE);
		ck_assert_double_eq(next_number(&row), i == proposal->best);
	}
}

static void check_mission(bool plain)
{
	FILE *file = fopen("tests/data/paper-1-decisions.csv", "r");
	struct voyage *voyage = voyage_load("etc/paper-1.cfg");
	struct planner *planner = planner_new(voyage->chart, 2);
	struct row row;

	ck_assert(file && read_row(file, &row));
	while (voyage_next(voyage, REFERENCE_EPOCHS)) {
		struct proposal proposal;

		if (plain)
			plain_propose(&voyage->request, &proposal);
		else
			planner_propose(planner, &voyage->request, &proposal);
		if (proposal.candidate_count > 1) /* the file leaves out forced moves */
			check_proposal(file, voyage, &proposal);
		voyage_decide(voyage, proposal.candidates[proposal.best].place);
		proposal_free(&proposal);
	}
	ck_assert_msg(!read_row(file, &row), "left over: %s", row.line);
	fclose(file);
	planner_free(planner);
	voyage_free(voyage);
}

START_TEST(plain_enumeration_gives_the_reference_scores)
{
	check_mission(true);
}
END_TEST

START_TEST(the_planner_gives_the_reference_scores)
{
	check_mission(false);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, plain_enumeration_gives_the_reference_scores);
	tcase_add_test(tests, the_planner_gives_the_reference_scores);
}
