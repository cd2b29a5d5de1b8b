/* A station that was deployed several times is one node. */

#include "shoal/base/memory.h"
#include "shoal/scenario/stations/cell.h"
#include "shoal/scenario/stations/date.h"
#include "shoal/scenario/stations/deployments.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define SAME_SITE_KM 1.0

enum {
	NONE = -1,
};

/* The deployments that share a name, as lists in the order of the file. */
struct groups {
	int *next;
	bool *is_first;
	json_t *last_by_name;
};

struct merger {
	struct intake *intake;
	const struct columns *columns;
	struct deployment *items;
	int count;
	struct groups groups;
	enum date_order order;
	struct tally repeated, moved, undated;
};

static void groups_free(struct groups *groups)
{
	free(groups->next);
	free(groups->is_first);
	json_decref(groups->last_by_name);
}

static void regroup(struct merger *merger)
{
	struct groups *groups = &merger->groups;

	groups_free(groups);
	*groups = (struct groups){NEW_ARRAY(int, merger->count), NEW_ARRAY(bool, merger->count),
	                          json_object()};
	for (int i = 0; i < merger->count; i++) {
		const char *name = merger->items[i].station.name;
		json_t *last = name ? json_object_get(groups->last_by_name, name) : NULL;

		groups->next[i] = NONE;
		groups->is_first[i] = !last;
		if (last) {
			groups->next[json_integer_value(last)] = i;
			json_integer_set(last, i);
		} else if (name) {
			json_object_set_new_nocheck(groups->last_by_name, name, json_integer(i));
		}
	}
}

static const char *cell_of(const struct merger *merger, int index, int column)
{
	return sheet_cell(&merger->intake->sheet, merger->items[index].row, column);
}

static bool are_apart(const struct merger *merger, int a, int b)
{
	struct position from = merger->items[a].station.position,
	                to = merger->items[b].station.position;

	from.depth_m = to.depth_m;
	return (from.east != to.east || from.north != to.north) &&
	       position_distance_km(FRAME_WGS84, from, to) > SAME_SITE_KM;
}

/* A code is unique only within its network. */
static bool spans_networks(const struct merger *merger, int first)
{
	const int column = merger->columns->network;

	for (int i = merger->groups.next[first]; i != NONE; i = merger->groups.next[i])
		if (strcasecmp(cell_of(merger, first, column), cell_of(merger, i, column)) != 0 &&
		    are_apart(merger, first, i))
			return true;
	return false;
}

static void separate_networks(struct merger *merger)
{
	struct tally renamed = {0};

	for (int first = 0; first < merger->count; first++) {
		if (!merger->groups.is_first[first] || !spans_networks(merger, first))
			continue;
		tally_add(&renamed, merger->items[first].station.name, merger->items[first].station.line);
		for (int i = first; i != NONE; i = merger->groups.next[i]) {
			struct station *station = &merger->items[i].station;
			struct text name = {0};

			text_printf(&name, "%s.%s", cell_of(merger, i, merger->columns->network),
			            station->name);
			free(station->name);
			station->name = name.bytes;
		}
	}
	notes_add_tally(merger->intake->notes, &renamed, "name",
	                "used by several networks, now NETWORK.NAME");
	if (renamed.count > 0)
		regroup(merger);
}

static void name_the_nameless(struct merger *merger)
{
	struct tally named = {0};
	int number = 0;

	for (int i = 0; i < merger->count; i++) {
		struct station *station = &merger->items[i].station;
		char name[32];

		if (station->name)
			continue;
		do
			STRING_FORMAT(name, "n%d", ++number);
		while (json_object_get(merger->groups.last_by_name, name));
		station->name = memory_string(name);
		tally_add(&named, name, station->line);
	}
	notes_add_tally(merger->intake->notes, &named, "station",
	                "with no name, given one (--name chooses a column)");
}

/* One date such as 25/03/2024 settles the order for the whole column. */
static enum date_order find_date_order(const struct merger *merger)
{
	const struct sheet *sheet = &merger->intake->sheet;

	if (merger->intake->choices->date_order)
		return *merger->intake->choices->date_order;
	for (int row = 0; row < sheet->row_count; row++) {
		const char *cell = sheet_cell(sheet, row, merger->columns->date);

		if (strspn(cell, "0123456789") > 2 || !*cell)
			continue;

		const bool day_first = !isnan(date_parse(cell, DATES_DAY_FIRST));
		if (day_first == isnan(date_parse(cell, DATES_MONTH_FIRST)))
			return day_first ? DATES_DAY_FIRST : DATES_MONTH_FIRST;
	}
	return DATES_UNKNOWN;
}

/* Seconds since 1970, or NAN. */
static double deployed_s(const struct merger *merger, int index, enum date_order order)
{
	const struct columns *columns = merger->columns;
	const char *date = cell_of(merger, index, columns->date),
	           *clock = cell_of(merger, index, columns->clock);
	struct plain joined, first_day;

	STRING_FORMAT(joined.text, "%s %s %s", date, cell_of(merger, index, columns->month),
	              cell_of(merger, index, columns->day));
	STRING_FORMAT(first_day.text, "1970-01-01 %s", clock);

	const bool is_clock = strlen(clock) > 3 && (clock[1] == ':' || clock[2] == ':');
	return date_parse(columns->month == NO_COLUMN ? date : joined.text, order) +
	       (is_clock ? date_parse(first_day.text, order) : 0);
}

/* A row with a date beats one without, and of equals the last wins. */
static int find_latest(const struct merger *merger, int first, enum date_order order, int *undated)
{
	int latest = first;
	double latest_s = -INFINITY;

	*undated = NONE;
	for (int i = first; i != NONE; i = merger->groups.next[i]) {
		const double when_s = deployed_s(merger, i, order);

		*undated = isnan(when_s) ? i : *undated;
		if (isnan(when_s) ? isinf(latest_s) : when_s >= latest_s) {
			latest = i;
			latest_s = fmax(latest_s, when_s);
		}
	}
	return latest;
}

static bool merge_group(struct merger *merger, int first)
{
	struct deployment *items = merger->items;
	int undated;
	const int latest = find_latest(merger, first, merger->order, &undated);

	if (undated != NONE && merger->columns->date != NO_COLUMN)
		tally_add(&merger->undated, items[undated].station.name, items[undated].station.line);
	if (merger->order == DATES_UNKNOWN &&
	    latest != find_latest(merger, first, DATES_MONTH_FIRST, &undated))
		return INTAKE_FAIL(
		    merger->intake, items[latest].station.line,
		    "which deployment of %.60s is the latest depends on whether \"%.40s\" has "
		    "the day or the month first; give --date-order dmy or --date-order mdy",
		    items[latest].station.name, cell_of(merger, latest, merger->columns->date));

	bool has_moved = false;
	for (int i = first; i != NONE && !has_moved; i = merger->groups.next[i])
		has_moved = are_apart(merger, i, latest);
	if (has_moved)
		tally_add(&merger->moved, items[latest].station.name, items[latest].station.line);
	tally_add(&merger->repeated, items[latest].station.name, items[latest].station.line);

	const struct deployment winner = items[latest];
	items[latest] = items[first];
	items[first] = winner;
	return true;
}

static void note_merges(const struct merger *merger, int dropped)
{
	struct notes *notes = merger->intake->notes;
	char what[256];

	if (merger->columns->date == NO_COLUMN)
		STRING_FORMAT(what,
		              "repeated; there are no dates, so kept the last row of each and left out %d",
		              dropped);
	else
		STRING_FORMAT(what,
		              "repeated; kept the latest deployment of each by %s and left out %d row%s",
		              sheet_label(&merger->intake->sheet, merger->columns->date).text, dropped,
		              plural(dropped));
	notes_add_tally(notes, &merger->repeated, "station", what);
	notes_add_tally(
	    notes, &merger->moved, "station",
	    "moved by over 1 km between rows (if they are different stations, give --name)");
	notes_add_tally(notes, &merger->undated, "station",
	                "repeated with no date that can be read, which counts as the oldest");
}

bool deployments_merge(struct intake *intake, const struct columns *columns,
                       struct deployments *deployments)
{
	struct merger merger = {intake, columns, deployments->items, .count = deployments->count};
	bool valid = true;

	regroup(&merger);
	separate_networks(&merger);
	name_the_nameless(&merger);
	merger.order = find_date_order(&merger);
	for (int i = 0; valid && i < merger.count; i++)
		if (merger.groups.is_first[i] && merger.groups.next[i] != NONE)
			valid = merge_group(&merger, i);

	deployments->count = 0;
	for (int i = 0; i < merger.count; i++) {
		if (merger.groups.is_first[i])
			deployments->items[deployments->count++] = merger.items[i];
		else
			free(merger.items[i].station.name);
	}
	note_merges(&merger, merger.count - deployments->count);
	groups_free(&merger.groups);
	return valid;
}
