#include "shoal/model/proposal.h"

#include "shoal/base/memory.h"

#include <math.h>

void proposal_free(struct proposal *proposal)
{
	free(proposal->candidates);
	free(proposal->routes);
	*proposal = (struct proposal){0};
}

const struct candidate *proposal_find(const struct proposal *proposal, place_id place)
{
	for (int i = 0; i < proposal->candidate_count; i++)
		if (proposal->candidates[i].place == place)
			return &proposal->candidates[i];
	return NULL;
}

struct standing {
	double score;
	int index;
};

static int compare_standings(const void *left, const void *right)
{
	const struct standing *a = left, *b = right;

	return a->score > b->score ? -1 : a->score < b->score ? 1 : a->index - b->index;
}

void proposal_rank(const struct proposal *proposal, int order[])
{
	struct standing *standings = NEW_ARRAY(struct standing, proposal->candidate_count);

	for (int i = 0; i < proposal->candidate_count; i++)
		standings[i] =
		    (struct standing){i == proposal->best ? INFINITY : proposal->candidates[i].score, i};
	qsort(standings, proposal->candidate_count, sizeof *standings, compare_standings);
	for (int i = 0; i < proposal->candidate_count; i++)
		order[i] = standings[i].index;
	free(standings);
}

void proposal_trim(struct proposal *proposal, int count)
{
	if (proposal->candidate_count <= count)
		return;

	int *order = NEW_ARRAY(int, proposal->candidate_count);
	bool *keep = NEW_ARRAY(bool, proposal->candidate_count);
	int kept = 0;

	proposal_rank(proposal, order);
	for (int rank = 0; rank < count; rank++)
		keep[order[rank]] = true;
	for (int i = 0; i < proposal->candidate_count; i++) {
		if (i == order[0])
			proposal->best = kept;
		if (keep[i])
			proposal->candidates[kept++] = proposal->candidates[i];
	}
	proposal->candidate_count = kept;
	free(order);
	free(keep);
}
