#include "shoal/base/memory.h"
#include "shoal/report/page/plot.h"
#include "shoal/report/page/sections.h"

#include <math.h>

/* Figures with a lane of time for each vehicle or node. */

enum {
	SHEET_HEIGHT = 760, /* more lanes go in another drawing, so that each fits a printed page */
	MOST_LEGS_IN_LANE = 500,

	BUFFER_LANE_HEIGHT = 13,
	LANE_GAP = 5,
};

static const struct {
	const char *colour, *meaning;
} leg_looks[LEG_KINDS] = {
    [LEG_TRAVEL] = {"#a6d4f2", "travelling"},  [LEG_QUEUE] = {PURPLE, "queueing for a dock"},
    [LEG_CHARGE] = {"#f5d36b", "charging"},    [LEG_HOLD] = {"#e6eaee", "holding or waiting"},
    [LEG_DOWN] = {"#8c3b00", "out of action"},
};

/* One drawing of the timeline. */
struct sheet {
	struct plot plot;
	const struct debrief *debrief;
	vehicle_id first;
	int count;
	double lane_height;
	int slices_in_column; /* 0 where each leg is drawn */
};

static double lane_top(const struct sheet *sheet, vehicle_id vehicle)
{
	return sheet->plot.top + (vehicle - sheet->first) * (sheet->lane_height + LANE_GAP);
}

static double battery_y(const struct sheet *sheet, vehicle_id vehicle, double pct)
{
	return lane_top(sheet, vehicle) + sheet->lane_height * (1 - pct / 100);
}

static void draw_legs(const struct sheet *sheet, vehicle_id vehicle)
{
	const struct plot *plot = &sheet->plot;
	const struct drawn_leg *legs = sheet->debrief->legs;
	bool joined = false;

	for (enum leg_kind kind = 0; kind < (int)LEG_KINDS; kind++) {
		boxes_begin(plot->page, leg_looks[kind].colour);
		for (int i = 0; i < sheet->debrief->leg_count; i++) {
			const struct leg *leg = &legs[i].leg;

			if (leg->vehicle != vehicle || leg->kind != kind)
				continue;
			const double x = plot_x(plot, leg->start_h), width = plot_x(plot, leg->end_h) - x;
			boxes_add(plot->page, x, lane_top(sheet, vehicle), width - fmin(0.6, width / 5),
			          sheet->lane_height);
		}
		boxes_end(plot->page);
	}
	fputs("<path class=\"line\" stroke=\"" INK "\" d=\"", plot->page);
	for (int i = 0; i < sheet->debrief->leg_count; i++) {
		if (legs[i].leg.vehicle != vehicle)
			continue;
		if (!joined)
			markup(plot->page, "M%.1f %.1f", plot_x(plot, legs[i].leg.start_h),
			       battery_y(sheet, vehicle, legs[i].start_pct));
		joined = legs[i].leg.kind != LEG_DOWN;
		if (joined)
			markup(plot->page, " %.1f %.1f", plot_x(plot, legs[i].leg.end_h),
			       battery_y(sheet, vehicle, legs[i].end_pct));
	}
	fputs("\"/>\n", plot->page);
}

/* The sum of the slices in the column that begins at `first`. */
static struct slice column_at(const struct sheet *sheet, vehicle_id vehicle, int first)
{
	const struct slice *slices = &sheet->debrief->vehicles[vehicle].slices[first];
	struct slice sum = slices[0];

	for (int i = 1; i < sheet->slices_in_column; i++) {
		for (int kind = 0; kind < LEG_KINDS; kind++)
			sum.hours[kind] += slices[i].hours[kind];
		sum.least_battery_pct = fminf(sum.least_battery_pct, slices[i].least_battery_pct);
	}
	return sum;
}

static void draw_columns(const struct sheet *sheet, vehicle_id vehicle)
{
	const struct plot *plot = &sheet->plot;
	const double slice_width = (plot->right - plot->left) / SLICES;
	const double width = slice_width * sheet->slices_in_column;
	const double height_per_h =
	    sheet->lane_height / (sheet->debrief->end_h / SLICES * sheet->slices_in_column);
	double filled[SLICES] = {0};

	for (int kind = 0; kind < LEG_KINDS; kind++) {
		boxes_begin(plot->page, leg_looks[kind].colour);
		for (int i = 0; i < SLICES; i += sheet->slices_in_column) {
			const double height = column_at(sheet, vehicle, i).hours[kind] * height_per_h;

			boxes_add(plot->page, plot->left + i * slice_width,
			          lane_top(sheet, vehicle) + filled[i], width, height);
			filled[i] += height;
		}
		boxes_end(plot->page);
	}
	fputs("<path class=\"line\" stroke=\"" INK "\" d=\"", plot->page);
	for (int i = 0; i < SLICES; i += sheet->slices_in_column) {
		const double pct = column_at(sheet, vehicle, i).least_battery_pct;

		if (!isnan(pct))
			markup(plot->page, "M%.1f %.1fh%.1f", plot->left + i * slice_width,
			       battery_y(sheet, vehicle, pct), width);
	}
	fputs("\"/>\n", plot->page);
}

static void draw_sheet(const struct sheet *sheet)
{
	const struct debrief *debrief = sheet->debrief;

	for (vehicle_id vehicle = sheet->first; vehicle < sheet->first + sheet->count; vehicle++) {
		plot_row_label(&sheet->plot, lane_top(sheet, vehicle) + sheet->lane_height / 2,
		               debrief->fold.scenario->vehicles[vehicle].name);
		(sheet->slices_in_column ? draw_columns : draw_legs)(sheet, vehicle);
	}
	fputs("<path fill=\"" VERMILION "\" stroke=\"#fff\" d=\"", sheet->plot.page);
	for (int i = 0; i < debrief->override_count; i++) {
		const vehicle_id vehicle = debrief->overrides[i].decision.order.vehicle;

		if (vehicle >= sheet->first && vehicle < sheet->first + sheet->count)
			markup(sheet->plot.page, "M%.1f %gl-6-10h12z",
			       plot_x(&sheet->plot, debrief->overrides[i].time_h),
			       lane_top(sheet, vehicle) + 6);
	}
	fputs("\"/>\n", sheet->plot.page);
	if (!isnan(debrief->forked_h))
		plot_mark(&sheet->plot, debrief->forked_h, "fork");
}

/* Legs that are too many to see, or to keep, are summed in columns. */
static int choose_slices_in_column(const struct debrief *debrief)
{
	const int vehicles = debrief->fold.scenario->vehicle_count;
	bool crowded = debrief->leg_count == MOST_DRAWN_LEGS;

	for (vehicle_id vehicle = 0; vehicle < vehicles; vehicle++)
		crowded |= debrief->vehicles[vehicle].leg_count > MOST_LEGS_IN_LANE;
	return !crowded ? 0 : vehicles <= 30 ? 2 : vehicles <= 200 ? 5 : 20;
}

void write_timelines(FILE *page, const struct debrief *debrief)
{
	static const char title[] = "What each vehicle did, and its battery";
	const struct scenario *scenario = debrief->fold.scenario;
	const int vehicles = scenario->vehicle_count;
	struct sheet sheet = {.debrief = debrief,
	                      .lane_height = vehicles <= 8    ? 46
	                                     : vehicles <= 24 ? 26
	                                                      : 14,
	                      .slices_in_column = choose_slices_in_column(debrief)};
	const int lanes = (int)(SHEET_HEIGHT / (sheet.lane_height + LANE_GAP));
	double label_width = 0;
	char caption[300] = "Each stripe is one leg. The line is the battery: full at the top of its "
	                    "lane and empty at the bottom.";

	figure_begin(page, title, false);
	for (int kind = 0; kind < LEG_KINDS; kind++)
		key_area(page, leg_looks[kind].colour, leg_looks[kind].meaning);
	key_line(page, (struct pen){INK, "none"}, "battery");
	if (debrief->override_count > 0)
		fputs("<span class=\"key\"><span class=\"trouble\">▼</span> override</span>\n", page);
	for (vehicle_id vehicle = 0; vehicle < vehicles; vehicle++)
		label_width = fmax(label_width, plot_label_width(scenario->vehicles[vehicle].name));
	for (; sheet.first < vehicles; sheet.first += lanes) {
		sheet.count = vehicles - sheet.first < lanes ? vehicles - sheet.first : lanes;
		sheet.plot =
		    plot_begin(page, title, WHOLE_WIDTH, sheet.count * (sheet.lane_height + LANE_GAP),
		               fmax(label_width, AXIS_WIDTH), scale_of_time(debrief->end_h, 14),
		               (struct scale){.most = 1});
		draw_sheet(&sheet);
		plot_end(&sheet.plot);
	}
	if (sheet.slices_in_column)
		STRING_FORMAT(caption,
		              "The legs are too many to draw, so each column shows how %s were spent. The "
		              "line is the lowest battery in that time: full at the top of its lane and "
		              "empty at the bottom.",
		              format_hours(debrief->end_h / SLICES * sheet.slices_in_column).text);
	figure_end(page, caption);
}

void write_vehicle_table(FILE *page, const struct debrief *debrief)
{
	static const char *const headings[] = {
	    "Vehicle",   "#Flown (km)", "#Batteries used", "#Lowest battery", "#Travelling",
	    "#Queueing", "#Charging",   "#Holding",        "#Out of action",  NULL};
	const struct scenario *scenario = debrief->fold.scenario;

	fputs("<details><summary>Every vehicle in figures</summary>\n", page);
	html_table_begin(page, headings);
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++) {
		const struct vehicle_story *story = &debrief->vehicles[vehicle];
		const struct vehicle *hull = &scenario->vehicles[vehicle];
		const struct vehicle_status status =
		    present_vehicle(fold_outcome(&debrief->fold), vehicle, debrief->end_h);
		double lowest_pct = battery_pct(scenario, vehicle, status.battery_km);

		for (int i = 0; i < SLICES; i++)
			lowest_pct = fmin(lowest_pct, story->slices[i].least_battery_pct);
		markup(page, "<tr><td>%s</td>", hull->name);
		html_number_cell(page, format_figure(status.travelled_km).text);
		html_number_cell(page, format_figure(status.energy_km / vehicle_range_km(hull)).text);
		html_number_cell(page, format_share(lowest_pct, 100).text);
		for (int kind = 0; kind < LEG_KINDS; kind++)
			html_number_cell(page, format_share(story->hours[kind], debrief->end_h).text);
		fputs("</tr>\n", page);
	}
	html_table_end(page);
	fputs("</details>\n", page);
}

static const struct {
	int from_pct, below_pct;
	const char *colour, *meaning;
} fill_looks[] = {
    {0, 25, "#f0f6fb", "under 25% full"},
    {25, 50, "#cfe3f3", "to 50%"},
    {50, 75, "#93c1e3", "to 75%"},
    {75, 101, "#4d9bd0", "to 100%"},
    {FILL_OVERFLOWED, FILL_OVERFLOWED + 1, "#a33d00", "overflowing"},
    {FILL_ABSENT, 0, "#b9b4aa", "not in service"},
};

static void draw_fills(const struct plot *plot, const signed char fills[SLICES], double top)
{
	const double width = (plot->right - plot->left) / SLICES;

	for (int look = 0; look < COUNT_OF(fill_looks); look++) {
		boxes_begin(plot->page, fill_looks[look].colour);
		for (int first = 0, end = 0; first < SLICES; first = ++end) {
			while (end < SLICES && fills[end] >= fill_looks[look].from_pct &&
			       fills[end] < fill_looks[look].below_pct)
				end++;
			boxes_add(plot->page, plot->left + first * width, top, (end - first) * width,
			          BUFFER_LANE_HEIGHT - 1);
		}
		boxes_end(plot->page);
	}
}

void write_buffer_lanes(FILE *page, const struct debrief *debrief)
{
	static const char title[] = "Each buffer over time";
	const struct scenario *scenario = debrief->fold.scenario;
	const int nodes = scenario->place_count - scenario->depot_count;
	const int lanes = shown_rows(nodes);
	place_id *ranked = losses_rank(&debrief->losses, scenario);
	double label_width = AXIS_WIDTH;
	struct text caption = {0};

	figure_begin(page, title, false);
	for (int look = 0; look < COUNT_OF(fill_looks); look++)
		key_area(page, fill_looks[look].colour, fill_looks[look].meaning);
	for (int lane = 0; lane < lanes; lane++) {
		ranked[lane] = ranked[rank_in_row(lane, nodes)];
		label_width = fmax(label_width, plot_label_width(scenario->places[ranked[lane]].name));
	}

	const struct plot plot =
	    plot_begin(page, title, WHOLE_WIDTH, lanes * BUFFER_LANE_HEIGHT, label_width,
	               scale_of_time(debrief->end_h, 14), (struct scale){.most = 1});
	for (int lane = 0; lane < lanes; lane++) {
		const double top = plot.top + lane * BUFFER_LANE_HEIGHT;

		plot_row_label(&plot, top + BUFFER_LANE_HEIGHT / 2.0, scenario->places[ranked[lane]].name);
		draw_fills(&plot, debrief->losses.places[ranked[lane]].peak_fill, top);
	}
	plot_end(&plot);
	text_printf(&caption, "The highest fill in each %s. ",
	            format_hours(debrief->end_h / SLICES).text);
	describe_ranking(&caption, nodes, "loss, and then by the highest fill");
	figure_end(page, caption.bytes);
	text_free(&caption);
	free(ranked);
}
