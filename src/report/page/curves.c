#include "shoal/base/memory.h"
#include "shoal/report/page/plot.h"
#include "shoal/report/page/sections.h"

#include <math.h>

/* Figures of a whole mission against time. */

enum {
	CURVE_HEIGHT = 190,
};

typedef double reading(const struct debrief *debrief, int sample);

struct curve {
	const struct debrief *debrief;
	reading *read;
	const char *name;
	struct pen pen;
};

enum unit {
	IN_KBYTES,
	IN_PERCENT,
	IN_HOURS,
};

struct drawing {
	const char *title, *quantity, *caption;
	enum unit unit;
	bool half_width;
};

static double generated(const struct debrief *debrief, int sample)
{
	return debrief->samples[sample].generated_kbytes;
}

static double collected(const struct debrief *debrief, int sample)
{
	return debrief->samples[sample].collected_kbytes;
}

static double delivered(const struct debrief *debrief, int sample)
{
	return debrief->samples[sample].delivered_kbytes;
}

static double overflowed(const struct debrief *debrief, int sample)
{
	return debrief->samples[sample].lost_kbytes;
}

static double overdue(const struct debrief *debrief, int sample)
{
	return debrief->samples[sample].late_node_h;
}

static double mean_fill(const struct debrief *debrief, int sample)
{
	return 100 * debrief->samples[sample].mean_fill;
}

/* This and the lowest battery are over the slice before the sample, so that no peak is missed. */
static double peak_fill(const struct debrief *debrief, int sample)
{
	double peak = 0;

	for (place_id place = 0; sample > 0 && place < debrief->losses.place_count; place++)
		peak = fmax(peak, debrief->losses.places[place].peak_fill[sample - 1]);
	return fmin(peak, 100);
}

static double mean_battery(const struct debrief *debrief, int sample)
{
	return 100 * debrief->samples[sample].mean_battery;
}

static double lowest_battery(const struct debrief *debrief, int sample)
{
	double lowest = sample == 0 ? 100 : NAN;

	for (int i = 0; sample > 0 && i < debrief->fold.scenario->vehicle_count; i++)
		lowest = fmin(lowest, debrief->vehicles[i].slices[sample - 1].least_battery_pct);
	return lowest;
}

static struct scale choose_scale(const struct drawing *drawing, const struct curve curves[],
                                 int count, double *unit)
{
	double most = 0;

	for (const struct curve *curve = curves; curve < curves + count; curve++)
		for (int i = 0; i < curve->debrief->sample_count; i++)
			most = fmax(most, curve->read(curve->debrief, i));
	*unit = 1;
	if (drawing->unit == IN_KBYTES)
		return scale_of_data(most, 5, drawing->quantity, unit);
	return scale_from_zero(drawing->unit == IN_PERCENT ? 100 : most, 5, drawing->quantity);
}

static void draw(FILE *page, const struct drawing *drawing, const struct curve curves[], int count)
{
	double unit, end_h = 0;
	const struct scale y = choose_scale(drawing, curves, count, &unit);

	figure_begin(page, drawing->title, drawing->half_width);
	for (int i = 0; i < count; i++) {
		key_line(page, curves[i].pen, curves[i].name);
		end_h = fmax(end_h, curves[i].debrief->end_h);
	}

	const struct plot plot =
	    plot_begin(page, drawing->title, drawing->half_width ? HALF_WIDTH : WHOLE_WIDTH,
	               CURVE_HEIGHT, AXIS_WIDTH, scale_of_time(end_h, drawing->half_width ? 7 : 14), y);
	double marked_h = NAN;
	for (const struct curve *curve = curves; curve < curves + count; curve++) {
		const struct debrief *debrief = curve->debrief;
		struct point points[SLICES + 1];

		for (int i = 0; i < debrief->sample_count; i++)
			points[i] = (struct point){debrief->end_h * i / SLICES, curve->read(debrief, i) / unit};
		plot_line(&plot, points, debrief->sample_count, curve->pen);
		if (!isnan(debrief->forked_h) && debrief->forked_h != marked_h) {
			plot_mark(&plot, debrief->forked_h, "fork");
			marked_h = debrief->forked_h;
		}
	}
	plot_end(&plot);
	figure_end(page, drawing->caption);
}

void write_data_figures(FILE *page, const struct debrief *debrief)
{
	const struct curve flow[] = {
	    {debrief, generated, "generated", {GREY, "2 2"}},
	    {debrief, collected, "collected", {BLUE, "none"}},
	    {debrief, delivered, "delivered", {GREEN, "7 3"}},
	};
	const struct curve loss = {debrief, overflowed, "overflowed", {VERMILION, "none"}};

	draw(page,
	     &(struct drawing){"Data over time", "data so far",
	                       "Data is collected at a node and delivered at a depot.", IN_KBYTES,
	                       true},
	     flow, COUNT_OF(flow));
	draw(page,
	     &(struct drawing){"Loss over time", "lost so far",
	                       "The curve climbs while a buffer is full. Note its own scale.",
	                       IN_KBYTES, true},
	     &loss, 1);
}

void write_fill_figure(FILE *page, const struct debrief *debrief)
{
	const struct curve curves[] = {
	    {debrief, peak_fill, "fullest buffer", {VERMILION, "none"}},
	    {debrief, mean_fill, "mean", {BLUE, "7 3"}},
	};

	draw(page,
	     &(struct drawing){"Buffers over time", "buffer fill (%)",
	                       "A buffer at 100% loses all that its node makes.", IN_PERCENT, false},
	     curves, COUNT_OF(curves));
}

void write_battery_figure(FILE *page, const struct debrief *debrief)
{
	const struct curve curves[] = {
	    {debrief, lowest_battery, "lowest in service", {VERMILION, "none"}},
	    {debrief, mean_battery, "mean of all", {BLUE, "7 3"}},
	};

	draw(page,
	     &(struct drawing){"Batteries over time", "battery (%)",
	                       "The mean includes vehicles that are out of action.", IN_PERCENT, false},
	     curves, COUNT_OF(curves));
}

static void draw_lineup(FILE *page, const struct lineup *lineup, const struct drawing *drawing,
                        reading *read)
{
	struct curve *curves = NEW_ARRAY(struct curve, lineup->count);

	for (int i = 0; i < lineup->count; i++)
		curves[i] = (struct curve){lineup->debriefs[i], read, lineup->names[i], pen_at(i)};
	draw(page, drawing, curves, lineup->count);
	free(curves);
}

void write_lineup_curves(FILE *page, const struct lineup *lineup)
{
	draw_lineup(page, lineup,
	            &(struct drawing){"Loss over time", "overflowed so far", "", IN_KBYTES, true},
	            overflowed);
	draw_lineup(
	    page, lineup,
	    &(struct drawing){"Lateness over time", "overdue so far (node-h)", "", IN_HOURS, true},
	    overdue);
}
