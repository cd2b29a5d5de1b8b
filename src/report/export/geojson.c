#include "shoal/base/memory.h"
#include "shoal/report/escape.h"
#include "shoal/report/export/atlas.h"

/* RFC 7946. It is written as it goes, because a long track would be large as a tree of values. */

static void write_string(FILE *stream, const char *text)
{
	char *quoted = json_quoted(text);

	fputs(quoted, stream);
	free(quoted);
}

/* Leaves the properties open for more. */
static void begin_feature(FILE *stream, bool first, const char *kind, const char *name)
{
	fprintf(stream,
	        "%s\n{\"type\":\"Feature\",\"properties\":{\"kind\":\"%s\",\"name\":", first ? "" : ",",
	        kind);
	write_string(stream, name);
}

static void write_position(const struct atlas *atlas, struct fix fix)
{
	fprintf(atlas->exporter->stream, "[%.7f,%.7f,%.2f]", fix.lon, fix.lat, fix.height_m);
}

static void write_time(const struct atlas *atlas, struct fix fix)
{
	fprintf(atlas->exporter->stream, "\"%s\"", atlas_utc(atlas, fix.time_h).text);
}

static void write_parts(const struct atlas *atlas, const struct line *line,
                        void (*write_fix)(const struct atlas *, struct fix))
{
	for (int i = 0; i < line->count; i++) {
		fputs(i == 0 ? "[[" : line->fixes[i].starts ? "],[" : ",", atlas->exporter->stream);
		write_fix(atlas, line->fixes[i]);
	}
	fputs("]]", atlas->exporter->stream);
}

static void end_with_line(const struct atlas *atlas, const struct line *line)
{
	fputs("},\"geometry\":{\"type\":\"MultiLineString\",\"coordinates\":", atlas->exporter->stream);
	write_parts(atlas, line, write_position);
	fputs("}}", atlas->exporter->stream);
}

static void write_place(const struct atlas *atlas, place_id place)
{
	FILE *stream = atlas->exporter->stream;
	const struct facts facts = atlas_facts(atlas, place);

	begin_feature(stream, place == 0, facts.kind, atlas->scenario->places[place].name);
	for (int i = 0; i < facts.count; i++)
		fprintf(stream, ",\"%s\":%s", facts.items[i].name, format_exact(facts.items[i].value).text);
	fputs("},\"geometry\":{\"type\":\"Point\",\"coordinates\":", stream);
	write_position(atlas, atlas_fix(atlas, atlas->scenario->places[place].position));
	fputs("}}", stream);
}

static void write_track(const struct atlas *atlas, vehicle_id vehicle)
{
	FILE *stream = atlas->exporter->stream;
	struct line line = line_flatten(&atlas->tracks[vehicle]);

	if (line.count == 0)
		return;
	begin_feature(stream, false, "track", atlas->scenario->vehicles[vehicle].name);
	fprintf(stream, ",\"start\":\"%s\",\"end\":\"%s\",\"coordinateProperties\":{\"times\":",
	        atlas_utc(atlas, line.fixes[0].time_h).text,
	        atlas_utc(atlas, line.fixes[line.count - 1].time_h).text);
	write_parts(atlas, &line, write_time);
	fputc('}', stream);
	end_with_line(atlas, &line);
	free(line.fixes);
}

static void write_route(const struct atlas *atlas, vehicle_id vehicle)
{
	FILE *stream = atlas->exporter->stream;
	const struct plan plan = atlas_plan(atlas, vehicle);

	if (plan.count == 0)
		return;
	struct line line = atlas_plan_line(atlas, &plan);
	begin_feature(stream, false, "route", atlas->scenario->vehicles[vehicle].name);
	fprintf(stream,
	        ",\"start\":\"%s\",\"stops\":", atlas_utc(atlas, atlas->exporter->walk.time_h).text);
	for (int i = 0; i < plan.count; i++) {
		fputc(i ? ',' : '[', stream);
		write_string(stream, atlas->scenario->places[plan.stops[i]].name);
	}
	fputc(']', stream);
	end_with_line(atlas, &line);
	free(line.fixes);
}

void export_geojson(struct exporter *exporter)
{
	struct atlas atlas = atlas_gather(exporter);

	fputs("{\"type\":\"FeatureCollection\",\"features\":[", exporter->stream);
	for (place_id place = 0; place < atlas.scenario->place_count; place++)
		write_place(&atlas, place);
	for (vehicle_id vehicle = 0; vehicle < atlas.scenario->vehicle_count; vehicle++)
		write_track(&atlas, vehicle);
	for (vehicle_id vehicle = 0; vehicle < atlas.scenario->vehicle_count; vehicle++)
		write_route(&atlas, vehicle);
	fputs("\n]}\n", exporter->stream);
	atlas_free(&atlas);
}
