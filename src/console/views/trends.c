#include "shoal/base/memory.h"
#include "shoal/console/plot.h"
#include "shoal/console/view.h"

#include <math.h>

enum {
	AXIS_CELLS = 8,
	GUTTER = 3,
	TOTALS_ROWS = 3,
};

struct series {
	const char *name;
	double (*value)(const struct sample *sample);
};

/* The first series is the main one. The second, if any, is drawn dotted. */
struct graph {
	const char *title;
	struct label (*format)(double value);
	double least_top;
	struct series series[2];
};

#define SAMPLE_VALUE(member)                                                                       \
	static double member(const struct sample *sample)                                              \
	{                                                                                              \
		return sample->member;                                                                     \
	}
SAMPLE_VALUE(generated_kbytes)
SAMPLE_VALUE(delivered_kbytes)
SAMPLE_VALUE(lost_kbytes)
SAMPLE_VALUE(late_node_h)
SAMPLE_VALUE(mean_fill)
SAMPLE_VALUE(worst_fill)
SAMPLE_VALUE(mean_battery)

static double undelivered_kbytes(const struct sample *sample)
{
	return fmax(0, sample->collected_kbytes - sample->delivered_kbytes);
}

static struct label format_share(double share)
{
	struct label label;

	STRING_FORMAT(label.text, "%.0f%%", 100 * share);
	return label;
}

static struct label format_hours(double hours)
{
	struct label label;

	STRING_FORMAT(label.text, "%.*f h", hours > 0 && hours < 10, hours);
	return label;
}

static const struct graph graphs[] = {
    {"BUFFERS", format_share, 1, {{"mean", mean_fill}, {"fullest", worst_fill}}},
    {"LOST", format_size, 1, {{"", lost_kbytes}}},
    {"BATTERY", format_share, 1, {{"mean", mean_battery}}},
    {"OVERDUE", format_hours, 1, {{"all nodes", late_node_h}}},
    {"DELIVERED", format_size, 1, {{"", delivered_kbytes}, {"of", generated_kbytes}}},
    {"NOT YET DELIVERED", format_size, 1, {{"", undelivered_kbytes}}},
};

/* The fold's samples, and then the present. */
struct history {
	struct sample samples[TREND_SAMPLES + 1];
	double times_h[TREND_SAMPLES + 1];
	int count;
};

static void recall_history(const struct scene *scene, struct history *history)
{
	const struct trend *trend = &scene->fold->trend;

	for (int i = 0; i < trend->count; i++) {
		history->samples[i] = trend->samples[i];
		history->times_h[i] = i * trend->step_h;
	}
	history->samples[trend->count] = trend_sample(scene->world, scene->now_h);
	history->times_h[trend->count] = scene->now_h;
	history->count = trend->count + 1;
}

static void plot_series(struct plot *plot, const struct history *history,
                        const struct series *series, double top, bool main)
{
	const double end_h = fmax(history->times_h[history->count - 1], 1e-9);
	struct dot last = {0};

	for (int i = 0; i < history->count; i++) {
		const struct dot dot = {
		    round(history->times_h[i] / end_h * (plot->area.width * DOTS_ACROSS - 1)),
		    round((1 - series->value(&history->samples[i]) / top) *
		          (plot->area.height * DOTS_DOWN - 1))};

		plot_join(plot, i > 0 ? last : dot, dot, main ? STYLE_GAUGE : STYLE_MUTED, main ? 1 : 3);
		last = dot;
	}
}

static void draw_graph(const struct graph *graph, const struct history *history, struct area area)
{
	const int count = graph->series[1].value ? 2 : 1;
	struct text remark = {0};
	double top = graph->least_top;

	for (const struct series *series = graph->series; series < graph->series + count; series++) {
		text_printf(&remark, "%s%s%s%s", remark.length ? " " : "", series->name,
		            *series->name ? " " : "",
		            graph->format(series->value(&history->samples[history->count - 1])).text);
		for (int i = 0; i < history->count; i++)
			top = fmax(top, series->value(&history->samples[i]));
	}
	area = pen_heading(area, graph->title, text_string(&remark));
	text_free(&remark);

	const struct area axis = area_take_left(&area, AXIS_CELLS);
	struct pen high = pen_on(axis, 0), low = pen_on(axis, axis.height > 1 ? axis.height - 1 : -1);
	struct plot plot = plot_new(area);
	pen_right(&high, STYLE_MUTED, "%s ", graph->format(top).text);
	pen_right(&low, STYLE_MUTED, "0 ");
	for (int i = count - 1; i >= 0; i--)
		plot_series(&plot, history, &graph->series[i], top, i == 0);
	plot_draw_lines(&plot);
	plot_free(&plot);
}

static void draw_graphs(const struct scene *scene, struct area area, int across, int down)
{
	struct history history;

	recall_history(scene, &history);
	for (int row = 0; row < down; row++) {
		struct area strip = area_take_top(&area, area.height / (down - row));

		area_take_bottom(&strip, row < down - 1 && strip.height > 7);
		for (int column = 0; column < across; column++) {
			const int width = (strip.width + GUTTER) / (across - column) - GUTTER;

			draw_graph(&graphs[row * across + column], &history, area_take_left(&strip, width));
			area_take_left(&strip, GUTTER);
		}
	}
}

void trends_draw_digest(const struct scene *scene, struct area area)
{
	draw_graphs(scene, area, area.width >= 70 ? 2 : 1, 1);
}

static void draw_totals(const struct scene *scene, struct area area)
{
	const struct totals totals = present_totals(fold_outcome(scene->fold), scene->now_h);
	const struct tally *tally = &scene->fold->tally;
	struct pen data = pen_on(area, 0), work = pen_on(area, 1);

	pen_figure(&data, "", format_size(totals.generated_kbytes).text, " generated, ");
	pen_figure(&data, "", format_size(totals.collected_kbytes).text, " collected, ");
	pen_figure(&data, "", format_size(totals.lost_kbytes).text, " lost");
	if (totals.sunk_kbytes > 0)
		pen_figure(&data, ", ", format_size(totals.sunk_kbytes).text, " sunk");
	pen_figure(&data, "; ", format_exact(round(totals.travelled_km)).text, " km flown");
	pen_figure(&work, "", format_exact(tally->accepted).text, " accepted, ");
	pen_figure(&work, "", format_exact(tally->overridden).text, " overridden, ");
	pen_figure(&work, "", format_exact(tally->automatic).text, " automatic");
	if (fold_outcome(scene->fold)->traffic_packets > 0)
		pen_figure(&work, "; control traffic ",
		           format_size(fold_outcome(scene->fold)->traffic_bits / BITS_PER_KBYTE).text, "");
}

static void draw(struct console *console, const struct scene *scene, struct area area)
{
	const int across = area.width >= 70 ? 2 : 1;
	char span[128];

	(void)console;
	STRING_FORMAT(span, "graphs from %s to %s", scene_time(scene, 0).text,
	              scene_time(scene, scene->now_h).text);
	draw_totals(scene, pen_heading(area_take_bottom(&area, TOTALS_ROWS),
	                               scene->fold->has_truth ? "TRUE TOTALS" : "TOTALS", span));
	area_take_bottom(&area, area.height > 12);
	draw_graphs(scene, area, across, clamp(area.height / 7, 1, COUNT_OF(graphs) / 2));
}

const struct view trends_view = {.name = "Trends", .draw = draw};
