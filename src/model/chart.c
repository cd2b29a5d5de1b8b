#include "shoal/model/chart.h"

#include "shoal/base/memory.h"

struct chart *chart_new(const struct scenario *scenario)
{
	struct chart *chart = NEW(struct chart);

	chart->frame = scenario->frame;
	chart->place_count = scenario->place_count;
	chart->positions = NEW_ARRAY(struct position, chart->place_count);
	chart->rows_km = NEW_ARRAY(double *, chart->place_count);
	for (place_id place = 0; place < chart->place_count; place++)
		chart->positions[place] = scenario->places[place].position;
	return chart;
}

void chart_free(struct chart *chart)
{
	if (!chart)
		return;
	for (place_id place = 0; place < chart->place_count; place++)
		free(chart->rows_km[place]);
	free(chart->rows_km);
	free(chart->positions);
	free(chart);
}

const double *chart_fill_row(const struct chart *chart, place_id from)
{
	double *row = NEW_ARRAY(double, chart->place_count + CHART_PADDING - 1);

	for (place_id to = 0; to < chart->place_count; to++)
		row[to] = chart->rows_km[to] ? chart->rows_km[to][from]
		                             : position_distance_km(chart->frame, chart->positions[from],
		                                                    chart->positions[to]);
	chart->rows_km[from] = row;
	return row;
}

void chart_fill(const struct chart *chart)
{
	for (place_id place = 0; place < chart->place_count; place++)
		chart_row_km(chart, place);
}
