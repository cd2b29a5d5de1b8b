#ifndef SHOAL_REPORT_EXPORT_EXPORT_H
#define SHOAL_REPORT_EXPORT_EXPORT_H

#include "shoal/report/table.h"
#include "shoal/report/walk.h"

/* What to write, and where. Each exporter takes `walk` to its end. See shoal-export(1). */
struct exporter {
	FILE *stream;
	struct walk walk;
	enum table_format table_format;
	bool verbatim;          /* for a script, not a spreadsheet */
	vehicle_id vehicle;     /* NO_VEHICLE for all */
	struct position origin; /* where x = y = 0 of a planar scenario lies on the Earth */
};

#define COLUMN(key, places)                                                                        \
	{                                                                                              \
		.name = (key), .decimals = (places)                                                        \
	}
#define TIME_COLUMN(key) COLUMN(key, 9)
#define FIGURE_COLUMN(key) COLUMN(key, 6)

static inline bool export_includes(const struct exporter *exporter, vehicle_id vehicle)
{
	return exporter->vehicle == NO_VEHICLE || exporter->vehicle == vehicle;
}

static inline struct table *export_table(const struct exporter *exporter,
                                         const struct column columns[])
{
	struct table *table = table_open(exporter->stream, exporter->table_format, columns);

	if (exporter->verbatim)
		table_allow_formulas(table);
	return table;
}

void export_legs(struct exporter *exporter);
void export_decisions(struct exporter *exporter);
void export_events(struct exporter *exporter);

void export_nodes(struct exporter *exporter);
void export_vehicles(struct exporter *exporter);

/* These need a walk with a period. */
void export_series(struct exporter *exporter);
void export_node_series(struct exporter *exporter);
void export_vehicle_series(struct exporter *exporter);

void export_geojson(struct exporter *exporter);
void export_kml(struct exporter *exporter);
void export_gpx(struct exporter *exporter);

/* Of one vehicle. Fails if it has no planned route. */
bool export_waypoints(struct exporter *exporter, struct error *error);

#endif
