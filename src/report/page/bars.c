#include "shoal/base/memory.h"
#include "shoal/report/page/plot.h"
#include "shoal/report/page/sections.h"

#include <math.h>

/* Figures with a bar for each place: the paper's figures 4 and 5. */

enum {

	MOST_SIDE_BY_SIDE = 4,
	ROW_HEIGHT = 14,
};

typedef double reading(const struct place_status *status);

struct series {
	const struct debrief *debrief;
	reading *read;
	const char *name, *colour;
};

/* The rows are places of the first series' mission, and are found in the others by name. */
struct bars {
	const char *title, *quantity;
	bool in_kbytes, stacked;
	const struct series *series;
	int series_count;
	place_id rows[MOST_ROWS];
	int row_count;
	struct text caption;
};

static double visits(const struct place_status *status)
{
	return status->visits;
}

static double collected(const struct place_status *status)
{
	return status->collected_kbytes;
}

static double lost(const struct place_status *status)
{
	return status->lost_kbytes;
}

static const char *row_name(const struct bars *bars, int row)
{
	return bars->series[0].debrief->fold.scenario->places[bars->rows[row]].name;
}

static double value_at(const struct bars *bars, int index, int row)
{
	const struct series *series = &bars->series[index];
	const place_id place = scenario_find_place(series->debrief->fold.scenario, row_name(bars, row));

	return place == NO_PLACE ? 0 : series->read(&series->debrief->losses.places[place].status);
}

static double start_at(const struct bars *bars, int index, int row)
{
	double start = 0;

	for (int below = 0; bars->stacked && below < index; below++)
		start += value_at(bars, below, row);
	return start;
}

static void draw_row(const struct plot *plot, const struct bars *bars, int row, double unit)
{
	const double row_height = (plot->bottom - plot->top) / bars->row_count;
	const double thickness = (row_height - 4) / (bars->stacked ? 1 : bars->series_count);
	const double top = plot->top + row * row_height;

	plot_row_label(plot, top + row_height / 2, row_name(bars, row));
	for (int i = 0; i < bars->series_count; i++) {
		const double value = value_at(bars, i, row);

		if (value <= 0)
			continue;
		markup(plot->page,
		       "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\">"
		       "<title>%s: %s</title></rect>\n",
		       plot_x(plot, start_at(bars, i, row) / unit),
		       top + 2 + (bars->stacked ? 0 : i * thickness),
		       plot_x(plot, value / unit) - plot->left, thickness, bars->series[i].colour,
		       bars->series[i].name, (bars->in_kbytes ? format_size : format_figure)(value).text);
	}
}

static void draw(FILE *page, const struct bars *bars)
{
	const int row_height = (int)fmax(ROW_HEIGHT, bars->stacked ? 0 : 4 + 5 * bars->series_count);
	double most = 0, unit = 1, label_width = 0;

	if (bars->row_count == 0)
		return;
	for (int row = 0; row < bars->row_count; row++) {
		label_width = fmax(label_width, plot_label_width(row_name(bars, row)));
		for (int i = 0; i < bars->series_count; i++)
			most = fmax(most, start_at(bars, i, row) + value_at(bars, i, row));
	}
	figure_begin(page, bars->title, true);
	for (int i = 0; i < bars->series_count; i++)
		key_area(page, bars->series[i].colour, bars->series[i].name);

	const struct scale x = bars->in_kbytes ? scale_of_data(most, 6, bars->quantity, &unit)
	                                       : scale_from_zero(fmax(most, 5), 6, bars->quantity);
	const struct plot plot = plot_begin(page, bars->title, HALF_WIDTH, row_height * bars->row_count,
	                                    label_width, x, (struct scale){.most = 1});
	for (int row = 0; row < bars->row_count; row++)
		draw_row(&plot, bars, row, unit);
	plot_end(&plot);
	figure_end(page, text_string(&bars->caption));
}

struct standing {
	int visits;
	place_id place;
};

static int compare_standings(const void *left, const void *right)
{
	const struct standing *a = left, *b = right;

	return a->visits != b->visits ? b->visits - a->visits : a->place - b->place;
}

/* In the scenario's order, unless they are too many to show. */
static void draw_visits(FILE *page, const struct series series[], int series_count)
{
	const struct debrief *debrief = series[0].debrief;
	const int count = debrief->fold.scenario->place_count;
	struct standing *standings = NEW_ARRAY(struct standing, count);
	struct bars bars = {.title = "Visits to each place",
	                    .quantity = "visits",
	                    .series = series,
	                    .series_count = series_count,
	                    .row_count = shown_rows(count)};

	for (int i = 0; i < count; i++) {
		const place_id place = (debrief->fold.scenario->depot_count + i) % count;

		standings[i] = (struct standing){debrief->losses.places[place].status.visits, place};
	}
	if (count > MOST_ROWS) {
		qsort(standings, count, sizeof *standings, compare_standings);
		describe_ranking(&bars.caption, count, "visits");
	} else {
		text_add_string(&bars.caption, "The nodes, and then the depots.");
	}
	for (int row = 0; row < bars.row_count; row++)
		bars.rows[row] = standings[rank_in_row(row, count)].place;
	draw(page, &bars);
	text_free(&bars.caption);
	free(standings);
}

static void draw_data(FILE *page, const char *title, const struct series series[], int series_count,
                      bool stacked)
{
	const struct debrief *debrief = series[0].debrief;
	const struct scenario *scenario = debrief->fold.scenario;
	const int count = scenario->place_count - scenario->depot_count;
	place_id *ranked = losses_rank(&debrief->losses, scenario);
	struct bars bars = {.title = title,
	                    .quantity = "data",
	                    .in_kbytes = true,
	                    .stacked = stacked,
	                    .series = series,
	                    .series_count = series_count,
	                    .row_count = shown_rows(count)};

	for (int row = 0; row < bars.row_count; row++)
		bars.rows[row] =
		    count > MOST_ROWS ? ranked[rank_in_row(row, count)] : scenario->depot_count + row;
	if (count > MOST_ROWS)
		describe_ranking(&bars.caption, count, "loss");
	draw(page, &bars);
	text_free(&bars.caption);
	free(ranked);
}

void write_place_figures(FILE *page, const struct debrief *debrief)
{
	const struct series arrivals = {debrief, visits, "arrivals", GREY};
	const struct series data[] = {{debrief, collected, "collected", BLUE},
	                              {debrief, lost, "lost", VERMILION}};

	draw_data(page, "Collected and lost at each node", data, COUNT_OF(data), true);
	draw_visits(page, &arrivals, 1);
}

static bool share_places(const struct lineup *lineup)
{
	const struct scenario *first = lineup->debriefs[0]->fold.original;

	for (int i = 1; i < lineup->count; i++) {
		const struct scenario *other = lineup->debriefs[i]->fold.original;

		if (other->place_count != first->place_count)
			return false;
		for (place_id place = 0; place < first->place_count; place++)
			if (scenario_find_place(other, first->places[place].name) == NO_PLACE)
				return false;
	}
	return true;
}

void write_lineup_places(FILE *page, const struct lineup *lineup)
{
	struct series losses[MOST_SIDE_BY_SIDE], arrivals[MOST_SIDE_BY_SIDE];

	if (lineup->count < 1 || lineup->count > MOST_SIDE_BY_SIDE || !share_places(lineup))
		return;
	for (int i = 0; i < lineup->count; i++) {
		losses[i] = (struct series){lineup->debriefs[i], lost, lineup->names[i], pen_at(i).colour};
		arrivals[i] = losses[i];
		arrivals[i].read = visits;
	}
	fputs("<h2>Place by place</h2>\n", page);
	draw_data(page, "Lost at each node", losses, lineup->count, false);
	draw_visits(page, arrivals, lineup->count);
}
