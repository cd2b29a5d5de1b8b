#ifndef SHOAL_MODEL_CHART_H
#define SHOAL_MODEL_CHART_H

#include "shoal/model/scenario.h"

/* Rows end in zeros, so that a vector of this many distances may be read from any place on. */
enum {
	CHART_PADDING = 8
};

/* The distances between a scenario's places. A row is worked out when it is first asked for, so
 * call chart_fill() before threads share a chart. Make a new one when a node is added or moved. */
struct chart {
	enum frame frame;
	int place_count;
	struct position *positions;
	double **rows_km;
};

struct chart *chart_new(const struct scenario *scenario);
void chart_free(struct chart *chart);
void chart_fill(const struct chart *chart);
const double *chart_fill_row(const struct chart *chart, place_id from);

/* The distance from one place to each of the others. */
static inline const double *chart_row_km(const struct chart *chart, place_id from)
{
	return chart->rows_km[from] ? chart->rows_km[from] : chart_fill_row(chart, from);
}

#endif
