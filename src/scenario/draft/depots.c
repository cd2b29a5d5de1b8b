#include "shoal/scenario/draft/depots.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/space.h"

#include <math.h>

/* As shares of a charge. A third each way leaves a third for visiting the neighbours. */
#define COVER_SHARE 0.33
#define HOP_SHARE 0.9
#define RELAY_SHARE 0.8
#define STANDOFF_SHARE 0.01

#define LONGEST_CHORD_KM 1000.0 /* beyond it, a chord falls short of the way round */
#define KM_PER_DEGREE 111.0

struct spot {
	struct point point;
	double depth_km;
};

struct cover {
	struct spot *nodes;
	int node_count;
	double radius_km;
	int *gain; /* the nodes still uncovered around each node */
	int *home; /* each node's site, or -1 */
	struct spot *sites;
	int site_count;
};

static struct spot spot_at(struct position position)
{
	return (struct spot){space_point(FRAME_WGS84, position), position.depth_m / 1000};
}

static double squared_km(struct spot a, struct spot b)
{
	return space_squared_km(a.point, b.point) +
	       (a.depth_km - b.depth_km) * (a.depth_km - b.depth_km);
}

static bool is_near(const struct cover *cover, struct spot a, struct spot b)
{
	return squared_km(a, b) <= cover->radius_km * cover->radius_km;
}

static void count_around(struct cover *cover, int node, int change)
{
	for (int other = 0; other < cover->node_count; other++)
		cover->gain[other] += is_near(cover, cover->nodes[node], cover->nodes[other]) ? change : 0;
}

static int nearest_uncovered(const struct cover *cover, struct spot spot)
{
	int nearest = -1;
	double least = INFINITY;

	for (int node = 0; node < cover->node_count; node++) {
		if (cover->home[node] < 0 && squared_km(spot, cover->nodes[node]) < least) {
			least = squared_km(spot, cover->nodes[node]);
			nearest = node;
		}
	}
	return nearest;
}

static struct spot spot_between(struct spot a, struct spot b, double share)
{
	return (struct spot){{a.point.x + (b.point.x - a.point.x) * share,
	                      a.point.y + (b.point.y - a.point.y) * share,
	                      a.point.z + (b.point.z - a.point.z) * share},
	                     a.depth_km + (b.depth_km - a.depth_km) * share};
}

/* Works from the edge inward, so that no stragglers are left: a ball starts at the loneliest node
 * and swells toward the nearest other until it is as large as it may be. */
static bool add_site(struct cover *cover)
{
	int next = -1;
	double radius_km = 0;

	for (int node = 0; node < cover->node_count; node++)
		if (cover->home[node] < 0 && (next < 0 || cover->gain[node] < cover->gain[next]))
			next = node;
	if (next < 0)
		return false;

	struct spot centre = cover->nodes[next];
	for (; next >= 0; next = nearest_uncovered(cover, centre)) {
		const double km = sqrt(squared_km(centre, cover->nodes[next]));

		if (km > 2 * cover->radius_km - radius_km)
			break;
		if (km > radius_km) {
			centre = spot_between(centre, cover->nodes[next], (km - radius_km) / (2 * km));
			radius_km = (radius_km + km) / 2;
		}
		cover->home[next] = cover->site_count;
		count_around(cover, next, -1);
	}
	cover->sites[cover->site_count++] = centre;
	return true;
}

static struct position rounded(struct position position)
{
	return (struct position){round(position.east * 1e5) / 1e5 + 0.0,
	                         round(position.north * 1e5) / 1e5 + 0.0, round(position.depth_m)};
}

static struct position position_of(struct spot spot)
{
	struct position position = space_position(spot.point);

	position.depth_m = spot.depth_km * 1000;
	return position;
}

static struct position middle_of(const struct cover *cover, int site)
{
	struct spot sum = {0};
	int count = 0;

	for (int node = 0; node < cover->node_count; node++) {
		if (cover->home[node] != site)
			continue;
		sum.point.x += cover->nodes[node].point.x;
		sum.point.y += cover->nodes[node].point.y;
		sum.point.z += cover->nodes[node].point.z;
		sum.depth_km += cover->nodes[node].depth_km;
		count++;
	}
	sum.depth_km /= fmax(count, 1);
	return position_of(sum);
}

static bool covers_its_nodes(const struct cover *cover, int site, struct spot spot)
{
	for (int node = 0; node < cover->node_count; node++)
		if (cover->home[node] == site && !is_near(cover, spot, cover->nodes[node]))
			return false;
	return true;
}

/* Moves a site as far toward the middle of its nodes as keeps them all covered, and off any one
 * of them: a hop of no length would tempt a planner to shuttle. */
static struct position settle(const struct cover *cover, int site, double standoff_km)
{
	const struct position start = position_of(cover->sites[site]), middle = middle_of(cover, site);
	struct position position = start;

	for (int quarters = 4; quarters > 0; quarters--) {
		const struct position tried = position_between(FRAME_WGS84, start, middle, quarters / 4.0);

		if (covers_its_nodes(cover, site, spot_at(tried))) {
			position = tried;
			break;
		}
	}

	const struct spot spot = spot_at(position);
	for (int node = 0; node < cover->node_count; node++) {
		if (squared_km(spot, cover->nodes[node]) < standoff_km * standoff_km / 100) {
			position.north -= copysign(standoff_km / KM_PER_DEGREE, position.north);
			break;
		}
	}
	return rounded(position);
}

struct sites depots_cover(const struct place nodes[], int node_count, double usable_km)
{
	struct cover cover = {
	    .nodes = NEW_ARRAY(struct spot, node_count),
	    .node_count = node_count,
	    .radius_km = fmin(COVER_SHARE * usable_km, LONGEST_CHORD_KM),
	    .gain = NEW_ARRAY(int, node_count),
	    .home = NEW_ARRAY(int, node_count),
	    .sites = NEW_ARRAY(struct spot, node_count),
	};
	struct sites sites = {0};

	for (int node = 0; node < node_count; node++) {
		cover.nodes[node] = spot_at(nodes[node].position);
		cover.home[node] = -1;
	}
	for (int node = 0; node < node_count; node++)
		count_around(&cover, node, 1);
	while (add_site(&cover))
		continue;
	for (int site = 0; site < cover.site_count; site++)
		APPEND(sites.items, sites.count, settle(&cover, site, fmin(STANDOFF_SHARE * usable_km, 1)));
	free(cover.nodes);
	free(cover.gain);
	free(cover.home);
	free(cover.sites);
	return sites;
}

struct link {
	int from, to;
	double km;
};

/* Prim's shortest tree, in the order of its growth. The first link leads to the root. */
static struct link *span(const struct position positions[], int count)
{
	struct link *links = NEW_ARRAY(struct link, count);
	struct spot *spots = NEW_ARRAY(struct spot, count);

	for (int i = 0; i < count; i++) {
		spots[i] = spot_at(positions[i]);
		links[i] = (struct link){0, i, INFINITY};
	}
	for (int done = 1; done < count; done++) {
		const int newest = links[done - 1].to;
		int shortest = done;

		for (int i = done; i < count; i++) {
			const double km = sqrt(squared_km(spots[newest], spots[links[i].to]));

			if (km < links[i].km)
				links[i] = (struct link){newest, links[i].to, km};
			shortest = links[i].km < links[shortest].km ? i : shortest;
		}

		struct link link = links[shortest];
		link.km = position_distance_km(FRAME_WGS84, positions[link.from], positions[link.to]);
		links[shortest] = links[done];
		links[done] = link;
	}
	free(spots);
	return links;
}

static int by_length_descending(const void *a, const void *b)
{
	const struct link *first = a, *second = b;

	return first->km != second->km ? (first->km < second->km ? 1 : -1) : first->to - second->to;
}

void depots_bridge(struct sites *sites, double usable_km, int most_groups, int most_sites)
{
	const int count = sites->count;
	struct link *links = span(sites->items, count);

	/* The longest links, with the root's, are the gaps that may stay. */
	qsort(links, count, sizeof *links, by_length_descending);
	for (int i = most_groups; i < count && links[i].km > HOP_SHARE * usable_km; i++) {
		const struct position from = sites->items[links[i].from], to = sites->items[links[i].to];
		const double hops = ceil(links[i].km / (RELAY_SHARE * usable_km));

		for (int hop = 1; hop < hops && sites->count <= most_sites; hop++)
			APPEND(sites->items, sites->count,
			       rounded(position_between(FRAME_WGS84, from, to, hop / hops)));
	}
	free(links);
}

int depots_group(const struct place depots[], int count, double usable_km, int groups[])
{
	struct position *positions = NEW_ARRAY(struct position, count);
	int group_count = 0;

	for (int i = 0; i < count; i++)
		positions[i] = depots[i].position;

	struct link *links = span(positions, count);
	for (int i = 0; i < count; i++)
		groups[links[i].to] =
		    links[i].km > HOP_SHARE * usable_km ? group_count++ : groups[links[i].from];
	free(links);
	free(positions);
	return group_count;
}
