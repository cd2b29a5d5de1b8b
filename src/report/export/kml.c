#include "shoal/base/memory.h"
#include "shoal/report/escape.h"
#include "shoal/report/export/atlas.h"

/* OGC KML 2.2, with Google's extension for timed tracks. The schema fixes the order of elements.
 * There are no descriptions, because viewers read those as HTML. */

static const char prologue[] = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                               "<kml xmlns=\"http://www.opengis.net/kml/2.2\" "
                               "xmlns:gx=\"http://www.google.com/kml/ext/2.2\">\n<Document>";

/* Colours are aabbggrr. */
static const char styles[] =
    "\n<Style "
    "id=\"depot\"><IconStyle><color>ff009fe6</color><scale>1.3</scale></IconStyle></Style>\n"
    "<Style id=\"node\"><IconStyle><color>ffe9b456</color><scale>0.8</scale></IconStyle></Style>\n"
    "<Style id=\"track\"><LineStyle><color>ffffffff</color><width>2</width></LineStyle></Style>\n"
    "<Style id=\"route\"><LineStyle><color>ff42e4f0</color><width>3</width></LineStyle></Style>\n";

/* A scenario with no depths lies on the surface, which for a lake is not at height 0. */
static const char *altitude_mode(const struct scenario *scenario)
{
	for (place_id place = 0; place < scenario->place_count; place++)
		if (scenario->places[place].position.depth_m != 0)
			return "<altitudeMode>absolute</altitudeMode>";
	return "<altitudeMode>clampToGround</altitudeMode>";
}

/* Leaves the extended data open for more. */
static void begin_placemark(FILE *stream, const char *kind, const char *name)
{
	markup(stream, "<Placemark><name>%s</name>", name);
	fprintf(stream,
	        "<styleUrl>#%s</styleUrl><ExtendedData><Data name=\"kind\"><value>%s</value></Data>",
	        kind, kind);
}

static void write_coordinates(FILE *stream, const struct fix fixes[], int count)
{
	fputs("<coordinates>", stream);
	for (int i = 0; i < count; i++)
		fprintf(stream, "%s%.7f,%.7f,%.2f", i ? " " : "", fixes[i].lon, fixes[i].lat,
		        fixes[i].height_m);
	fputs("</coordinates>", stream);
}

static void write_place(const struct atlas *atlas, place_id place, const char *mode)
{
	FILE *stream = atlas->exporter->stream;
	const struct facts facts = atlas_facts(atlas, place);
	const struct fix fix = atlas_fix(atlas, atlas->scenario->places[place].position);

	begin_placemark(stream, facts.kind, atlas->scenario->places[place].name);
	for (int i = 0; i < facts.count; i++)
		fprintf(stream, "<Data name=\"%s\"><value>%s</value></Data>", facts.items[i].name,
		        format_exact(facts.items[i].value).text);
	fprintf(stream, "</ExtendedData><Point>%s", mode);
	write_coordinates(stream, &fix, 1);
	fputs("</Point></Placemark>\n", stream);
}

static void write_track(const struct atlas *atlas, vehicle_id vehicle, const char *mode)
{
	FILE *stream = atlas->exporter->stream;
	struct line line = line_flatten(&atlas->tracks[vehicle]);

	if (line.count == 0)
		return;
	begin_placemark(stream, "track", atlas->scenario->vehicles[vehicle].name);
	fprintf(stream, "</ExtendedData><gx:MultiTrack>%s\n", mode);
	for (int first = 0, count; first < line.count; first += count) {
		const struct fix *fixes = &line.fixes[first];

		count = line_part_count(&line, first);
		fprintf(stream, "<gx:Track>%s\n", mode);
		for (int i = 0; i < count; i++)
			fprintf(stream, "<when>%s</when>\n", atlas_utc(atlas, fixes[i].time_h).text);
		for (int i = 0; i < count; i++)
			fprintf(stream, "<gx:coord>%.7f %.7f %.2f</gx:coord>\n", fixes[i].lon, fixes[i].lat,
			        fixes[i].height_m);
		fputs("</gx:Track>\n", stream);
	}
	fputs("</gx:MultiTrack></Placemark>\n", stream);
	free(line.fixes);
}

static void write_route(const struct atlas *atlas, vehicle_id vehicle, const char *mode)
{
	FILE *stream = atlas->exporter->stream;
	const struct plan plan = atlas_plan(atlas, vehicle);

	if (plan.count == 0)
		return;
	struct line line = atlas_plan_line(atlas, &plan);
	begin_placemark(stream, "route", atlas->scenario->vehicles[vehicle].name);
	fputs("</ExtendedData><MultiGeometry>", stream);
	for (int first = 0, count; first < line.count; first += count) {
		count = line_part_count(&line, first);
		fprintf(stream, "<LineString><tessellate>1</tessellate>%s", mode);
		write_coordinates(stream, &line.fixes[first], count);
		fputs("</LineString>", stream);
	}
	fputs("</MultiGeometry></Placemark>\n", stream);
	free(line.fixes);
}

void export_kml(struct exporter *exporter)
{
	struct atlas atlas = atlas_gather(exporter);
	const char *mode = altitude_mode(atlas.scenario);
	FILE *stream = exporter->stream;

	fputs(prologue, stream);
	markup(stream, "<name>%s</name>", atlas.scenario->name);
	fputs(styles, stream);
	fputs("<Folder><name>places</name>\n", stream);
	for (place_id place = 0; place < atlas.scenario->place_count; place++)
		write_place(&atlas, place, mode);
	fputs("</Folder>\n<Folder><name>tracks</name>\n", stream);
	for (vehicle_id vehicle = 0; vehicle < atlas.scenario->vehicle_count; vehicle++)
		write_track(&atlas, vehicle, mode);
	fputs("</Folder>\n<Folder><name>routes</name>\n", stream);
	for (vehicle_id vehicle = 0; vehicle < atlas.scenario->vehicle_count; vehicle++)
		write_route(&atlas, vehicle, mode);
	fputs("</Folder>\n</Document>\n</kml>\n", stream);
	atlas_free(&atlas);
}
