#include "shoal/plan/savings/clarke_wright.h"

#include "shoal/base/memory.h"

#include <math.h>

/* Rounding must not put the last node of a tour out of range. */
#define MARGIN_KM 1e-6

enum {
	NEIGHBOURS = 100, /* a node is joined only to its nearest, so that memory grows in proportion */
	DEPOT = -1,
};

/* A node in its chain. The chain's figures are kept at its two ends. */
struct bead {
	place_id place;
	int beside[2]; /* other beads, or DEPOT; the second is the last to be taken */
	int other_end, count;
	double length_km, load_kbytes;
};

struct saving {
	double km;
	int a, b;
};

struct chains {
	const struct routing *routing;
	struct bead *beads;
	int count;
};

/* Fills `nearest` with other beads, the nearest first, and counts them. */
static int find_neighbours(const struct chains *chains, int from, int nearest[NEIGHBOURS])
{
	const struct bead *beads = chains->beads;
	const double *km = chart_row_km(chains->routing->chart, beads[from].place);
	int count = 0;

	for (int to = 0; to < chains->count; to++) {
		const double to_km = km[beads[to].place];

		if (to == from || (count == NEIGHBOURS && to_km >= km[beads[nearest[count - 1]].place]))
			continue;
		int slot = count < NEIGHBOURS ? count++ : count - 1;
		for (; slot > 0 && km[beads[nearest[slot - 1]].place] > to_km; slot--)
			nearest[slot] = nearest[slot - 1];
		nearest[slot] = to;
	}
	return count;
}

static int compare_savings(const void *left, const void *right)
{
	const struct saving *x = left, *y = right;

	if (x->km != y->km)
		return x->km > y->km ? -1 : 1;
	return x->a != y->a ? x->a - y->a : x->b - y->b;
}

/* The greatest first. A pair may come twice, which does no harm. */
static int list_savings(const struct chains *chains, struct saving savings[])
{
	const struct chart *chart = chains->routing->chart;
	const double *home_km = chart_row_km(chart, chains->routing->depot);
	int count = 0;

	for (int i = 0; i < chains->count; i++) {
		int nearest[NEIGHBOURS];
		const int found = find_neighbours(chains, i, nearest);

		for (int k = 0; k < found; k++) {
			const int a = i < nearest[k] ? i : nearest[k], b = i + nearest[k] - a;
			const place_id from = chains->beads[a].place, to = chains->beads[b].place;

			savings[count++] =
			    (struct saving){home_km[from] + home_km[to] - chart_row_km(chart, from)[to], a, b};
		}
	}
	qsort(savings, count, sizeof *savings, compare_savings);
	return count;
}

static void attach(struct bead *bead, int other)
{
	bead->beside[bead->beside[0] != DEPOT] = other;
}

static void try_joining(struct chains *chains, const struct saving *saving)
{
	struct bead *a = &chains->beads[saving->a], *b = &chains->beads[saving->b];
	const double length_km = a->length_km + b->length_km - saving->km;
	const double load_kbytes = a->load_kbytes + b->load_kbytes;
	const int count = a->count + b->count, ends[] = {a->other_end, b->other_end};

	if (a->beside[1] != DEPOT || b->beside[1] != DEPOT || a->other_end == saving->b)
		return;
	if (length_km > chains->routing->range_km - MARGIN_KM ||
	    load_kbytes > chains->routing->storage_kbytes || count > TOUR_NODES)
		return;
	attach(a, saving->b);
	attach(b, saving->a);
	for (int side = 0; side < 2; side++) {
		struct bead *end = &chains->beads[ends[side]];

		end->other_end = ends[1 - side];
		end->count = count;
		end->length_km = length_km;
		end->load_kbytes = load_kbytes;
	}
}

static struct tour read_tour(const struct chains *chains, int first)
{
	const struct bead *end = &chains->beads[first];
	struct tour tour = {
	    .depot = chains->routing->depot,
	    .nodes = NEW_ARRAY(place_id, end->count),
	    .length_km = end->length_km,
	    .load_kbytes = end->load_kbytes,
	};

	for (int at = first, before = DEPOT; tour.node_count < end->count;) {
		const struct bead *bead = &chains->beads[at];
		const int next = bead->beside[bead->beside[0] == before];

		tour.nodes[tour.node_count++] = bead->place;
		before = at;
		at = next;
	}
	return tour;
}

/* Each node begins on a round trip of its own. */
static struct chains begin_chains(const struct routing *routing)
{
	const double *home_km = chart_row_km(routing->chart, routing->depot);
	struct chains chains = {routing, NEW_ARRAY(struct bead, routing->node_count), 0};

	for (int i = 0; i < routing->node_count; i++) {
		const place_id node = routing->nodes[i];

		if (2 * home_km[node] > routing->range_km)
			continue;
		chains.beads[chains.count] = (struct bead){
		    .place = node,
		    .beside = {DEPOT, DEPOT},
		    .other_end = chains.count,
		    .count = 1,
		    .length_km = 2 * home_km[node],
		    .load_kbytes = fmin(routing->demand_kbytes[node], routing->storage_kbytes),
		};
		chains.count++;
	}
	return chains;
}

void clarke_wright(const struct routing *routing, struct tours *tours)
{
	struct chains chains = begin_chains(routing);
	struct saving *savings = NEW_ARRAY(struct saving, chains.count * NEIGHBOURS);
	const int saving_count = list_savings(&chains, savings);

	for (int i = 0; i < saving_count; i++)
		try_joining(&chains, &savings[i]);
	for (int i = 0; i < chains.count; i++)
		if (chains.beads[i].beside[1] == DEPOT && chains.beads[i].other_end >= i)
			APPEND(tours->items, tours->count, read_tour(&chains, i));
	free(savings);
	free(chains.beads);
}

void tours_free(struct tours *tours)
{
	for (int i = 0; i < tours->count; i++)
		free(tours->items[i].nodes);
	free(tours->items);
	*tours = (struct tours){0};
}
