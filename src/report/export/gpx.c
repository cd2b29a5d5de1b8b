#include "shoal/report/escape.h"
#include "shoal/report/export/atlas.h"

#include <math.h>

/* GPX 1.1. The schema fixes the order: waypoints, routes, tracks; and ele, time, name, type. */

static const char prologue[] =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
    "<gpx version=\"1.1\" creator=\"Shoal\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n";

static void begin_point(FILE *stream, const char *tag, struct fix fix)
{
	/* The schema has no longitude 180, and rounding must not make one. */
	const double lon = round(fix.lon * 1e7) >= 180e7 ? -180 : fix.lon;

	fprintf(stream, "<%s lat=\"%.7f\" lon=\"%.7f\"><ele>%.2f</ele>", tag, fix.lat, lon,
	        fix.height_m);
}

static void write_place(const struct atlas *atlas, const char *tag, place_id place)
{
	FILE *stream = atlas->exporter->stream;

	begin_point(stream, tag, atlas_fix(atlas, atlas->scenario->places[place].position));
	markup(stream, "<name>%s</name>", atlas->scenario->places[place].name);
	fprintf(stream, "<type>%s</type></%s>\n", atlas_facts(atlas, place).kind, tag);
}

static void write_route(const struct atlas *atlas, vehicle_id vehicle)
{
	FILE *stream = atlas->exporter->stream;
	const struct plan plan = atlas_plan(atlas, vehicle);

	if (plan.count == 0)
		return;
	markup(stream, "<rte><name>%s</name>", atlas->scenario->vehicles[vehicle].name);
	fputc('\n', stream);
	begin_point(stream, "rtept", atlas_fix(atlas, plan.start));
	markup(stream, "<time>%s</time>", atlas_utc(atlas, atlas->exporter->walk.time_h).text);
	markup(stream, "<name>%s</name>", atlas->scenario->vehicles[vehicle].name);
	fputs("<type>vehicle</type></rtept>\n", stream);
	for (int i = 0; i < plan.count; i++)
		write_place(atlas, "rtept", plan.stops[i]);
	fputs("</rte>\n", stream);
}

static void write_track(const struct atlas *atlas, vehicle_id vehicle)
{
	FILE *stream = atlas->exporter->stream;
	const struct line *track = &atlas->tracks[vehicle];

	if (track->count == 0)
		return;
	markup(stream, "<trk><name>%s</name>", atlas->scenario->vehicles[vehicle].name);
	for (int i = 0; i < track->count; i++) {
		if (track->fixes[i].starts)
			fputs(i ? "</trkseg><trkseg>\n" : "<trkseg>\n", stream);
		begin_point(stream, "trkpt", track->fixes[i]);
		fprintf(stream, "<time>%s</time></trkpt>\n", atlas_utc(atlas, track->fixes[i].time_h).text);
	}
	fputs("</trkseg></trk>\n", stream);
}

void export_gpx(struct exporter *exporter)
{
	struct atlas atlas = atlas_gather(exporter);

	fprintf(exporter->stream, "%s<metadata>", prologue);
	markup(exporter->stream, "<name>%s</name>", atlas.scenario->name);
	fputs("</metadata>\n", exporter->stream);
	for (place_id place = 0; place < atlas.scenario->place_count; place++)
		write_place(&atlas, "wpt", place);
	for (vehicle_id vehicle = 0; vehicle < atlas.scenario->vehicle_count; vehicle++)
		write_route(&atlas, vehicle);
	for (vehicle_id vehicle = 0; vehicle < atlas.scenario->vehicle_count; vehicle++)
		write_track(&atlas, vehicle);
	fputs("</gpx>\n", exporter->stream);
	atlas_free(&atlas);
}
