#ifndef SHOAL_REPORT_PAGE_SECTIONS_H
#define SHOAL_REPORT_PAGE_SECTIONS_H

#include "shoal/report/page/debrief.h"

/* The parts of a mission's article, in their order. */
void write_verdict(FILE *page, const struct debrief *debrief);
void write_data_figures(FILE *page, const struct debrief *debrief);
void write_maps(FILE *page, const struct debrief *debrief);
void write_place_figures(FILE *page, const struct debrief *debrief);
void write_fill_figure(FILE *page, const struct debrief *debrief);
void write_buffer_lanes(FILE *page, const struct debrief *debrief);
void write_node_table(FILE *page, const struct debrief *debrief);
void write_timelines(FILE *page, const struct debrief *debrief);
void write_battery_figure(FILE *page, const struct debrief *debrief);
void write_vehicle_table(FILE *page, const struct debrief *debrief);
void write_overrides(FILE *page, const struct debrief *debrief);
void write_alarms(FILE *page, const struct debrief *debrief);
void write_log(FILE *page, const struct debrief *debrief);

/* Missions that are set side by side, each under a name that tells it from the others. */
struct lineup {
	const struct debrief *const *debriefs;
	const char *const *names;
	int count;
};

void write_lineup_curves(FILE *page, const struct lineup *lineup);
void write_lineup_places(FILE *page, const struct lineup *lineup);

#endif
