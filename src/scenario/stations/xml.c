/* GPX, KML and StationXML: one element for each station, whose attributes and leaves become its
 * cells. */

#include "shoal/base/memory.h"
#include "shoal/base/words.h"
#include "shoal/scenario/stations/formats.h"

#include <expat.h>
#include <string.h>
#include <strings.h>

enum {
	LONGEST_VALUE_BYTES = 4096,
};

enum dialect {
	DIALECT_GPX,
	DIALECT_KML,
	DIALECT_STATIONS,
};

struct level {
	char element[32];
	char label[80]; /* a KML folder's name, a KML datum's name or a network's code */
};

struct xml {
	struct intake *intake;
	XML_Parser parser;
	enum dialect dialect;
	const char *record;                            /* the element that is a station */
	struct level levels[STATIONS_MAX_NESTING + 1]; /* the first stands for the document */
	int depth, record_depth;
	struct text value;
	int point_count; /* in this placemark */
	int route_points, track_points;
	struct tally shapes, multiple;
	bool failed;
};

static int current_line(const struct xml *xml)
{
	return (int)XML_GetCurrentLineNumber(xml->parser);
}

static void require(struct xml *xml, bool succeeded)
{
	if (succeeded || xml->failed)
		return;
	xml->failed = true;
	XML_StopParser(xml->parser, XML_FALSE);
}

static const char *local_name(const char *name)
{
	return strchr(name, ':') ? strchr(name, ':') + 1 : name;
}

static const char *attribute(const char **attributes, const char *name)
{
	for (; *attributes; attributes += 2)
		if (strcmp(attributes[0], name) == 0)
			return attributes[1];
	return "";
}

static void set(struct xml *xml, int column, const char *text, size_t length)
{
	require(xml, sheet_set(&xml->intake->sheet, column, text, length, xml->intake->error));
}

static void set_named(struct xml *xml, const char *heading, const char *text)
{
	require(xml, sheet_set_named(&xml->intake->sheet, heading, text, xml->intake->error));
}

static void set_field(struct xml *xml, const char *name, const char *text)
{
	static const char *const lat[] = {"lat", "latitude", NULL}, *const lon[] = {"lon", "longitude",
	                                                                            NULL};
	static const char *const elevation[] = {"ele", "elev", "elevation", NULL};

	if (words_find(lat, name) >= 0)
		set(xml, GEOMETRY_LAT, text, strlen(text));
	else if (words_find(lon, name) >= 0)
		set(xml, GEOMETRY_LON, text, strlen(text));
	else if (words_find(elevation, name) >= 0)
		set(xml, GEOMETRY_ELEVATION, text, strlen(text));
	else if (strcmp(name, xml->dialect == DIALECT_STATIONS ? "code" : "name") == 0)
		set(xml, GEOMETRY_NAME, text, strlen(text));
	else
		set_named(xml, name, text);
}

static void choose_dialect(struct xml *xml, const char *root)
{
	static const char *const kml_roots[] = {"kml", "Document", "Folder", "Placemark", NULL};

	if (strcasecmp(root, "gpx") == 0) {
		xml->dialect = DIALECT_GPX;
		xml->record = xml->record ? xml->record : "wpt";
	} else {
		xml->dialect = words_find(kml_roots, root) >= 0 ? DIALECT_KML : DIALECT_STATIONS;
		xml->record = xml->dialect == DIALECT_KML ? "Placemark" : "Station";
	}
}

static void start_record(struct xml *xml, const char **attributes)
{
	const struct level *parent = &xml->levels[xml->depth - 1];

	xml->record_depth = xml->depth;
	xml->point_count = 0;
	require(xml, sheet_add_row(&xml->intake->sheet, current_line(xml), xml->intake->error));
	set_named(xml, xml->dialect == DIALECT_KML ? "folder" : "network", parent->label);
	if (xml->dialect == DIALECT_STATIONS)
		set_named(xml, "station", attribute(attributes, "code"));
	for (; *attributes && !xml->failed; attributes += 2)
		set_field(xml, local_name(attributes[0]), attributes[1]);
}

static void start_element(void *context, const char *name, const char **attributes)
{
	struct xml *xml = context;

	require(xml, xml->failed || xml->depth < STATIONS_MAX_NESTING ||
	                 INTAKE_FAIL(xml->intake, current_line(xml),
	                             "elements are nested past the limit of %d", STATIONS_MAX_NESTING));
	if (xml->failed)
		return;
	name = local_name(name);
	if (xml->depth == 0)
		choose_dialect(xml, name);

	struct level *level = &xml->levels[++xml->depth];
	STRING_COPY(level->element, name);
	STRING_COPY(level->label, attribute(attributes, xml->dialect == DIALECT_KML ? "name" : "code"));
	text_truncate(&xml->value, 0);
	xml->route_points += strcmp(name, "rtept") == 0;
	xml->track_points += strcmp(name, "trkpt") == 0;
	if (!xml->record_depth && strcasecmp(name, xml->record) == 0)
		start_record(xml, attributes);
}

static void take_text(void *context, const char *text, int length)
{
	struct xml *xml = context;

	if (xml->value.length < LONGEST_VALUE_BYTES)
		text_add(&xml->value, text, length);
}

/* Longitude, latitude and perhaps altitude. */
static void take_coordinates(struct xml *xml, const char *text)
{
	static const int columns[] = {GEOMETRY_LON, GEOMETRY_LAT, GEOMETRY_ELEVATION};

	for (int i = 0; xml->point_count == 0 && i < COUNT_OF(columns) && *text; i++) {
		const size_t length = strcspn(text, ",");

		set(xml, columns[i], text, length);
		text += length + (text[length] == ',');
	}
	xml->point_count++;
}

static void end_in_placemark(struct xml *xml, const char *name, const char *value)
{
	const struct level *level = &xml->levels[xml->depth], *parent = level - 1;
	const bool is_child = xml->depth == xml->record_depth + 1;

	if (strcmp(name, "coordinates") == 0 && strcmp(parent->element, "Point") == 0)
		take_coordinates(xml, value);
	else if (strcmp(name, "SimpleData") == 0)
		set_named(xml, level->label, value);
	else if (strcmp(name, "value") == 0)
		set_named(xml, parent->label, value);
	else if (is_child && (strcmp(name, "name") == 0 || strcmp(name, "description") == 0))
		set_field(xml, name, value);
	else if (strcmp(name, "begin") == 0 || strcmp(parent->element, "TimeStamp") == 0)
		set_named(xml, "time", value);
}

static void end_in_record(struct xml *xml, const char *name, const char *value)
{
	const char *branch = xml->levels[xml->record_depth + 1].element;

	if (xml->dialect == DIALECT_KML)
		end_in_placemark(xml, name, value);
	else if (xml->depth == xml->record_depth + 1)
		set_field(xml, name, value);
	else if (strcmp(branch, "extensions") == 0)
		set_named(xml, name, value);
	else if (strcmp(branch, "Site") == 0 && strcmp(name, "Name") == 0)
		set_named(xml, "SiteName", value);
}

static void end_record(struct xml *xml)
{
	struct sheet *sheet = &xml->intake->sheet;
	const int row = sheet->row_count - 1;

	xml->record_depth = 0;
	if (xml->dialect != DIALECT_KML || xml->point_count == 1)
		return;
	tally_add(xml->point_count ? &xml->multiple : &xml->shapes,
	          sheet_cell(sheet, row, GEOMETRY_NAME), sheet->rows[row].line);
	sheet->row_count -= xml->point_count == 0;
}

static void end_element(void *context, const char *name)
{
	struct xml *xml = context;
	const char *value = text_string(&xml->value);

	if (xml->failed)
		return;
	name = local_name(name);
	value += strspn(value, " \t\n");
	if (xml->depth == xml->record_depth)
		end_record(xml);
	else if (xml->record_depth)
		end_in_record(xml, name, value);
	else if (xml->dialect == DIALECT_KML && strcmp(name, "name") == 0)
		STRING_COPY(xml->levels[xml->depth - 1].label, value);
	text_truncate(&xml->value, 0);
	xml->depth--;
}

/* Without definitions there is nothing to expand, and Expat fetches nothing by itself. */
static void start_doctype(void *context, const char *name, const char *system_id,
                          const char *public_id, int has_definitions)
{
	struct xml *xml = context;

	(void)name, (void)system_id, (void)public_id;
	require(xml, !has_definitions ||
	                 INTAKE_FAIL(xml->intake, current_line(xml),
	                             "the DOCTYPE has definitions, and entities are never expanded; "
	                             "remove it and write the text out"));
}

static void skip_entity(void *context, const char *name, int is_parameter)
{
	struct xml *xml = context;

	(void)is_parameter;
	require(xml, INTAKE_FAIL(xml->intake, current_line(xml),
	                         "the entity &%.40s; is never fetched; write the text out", name));
}

static bool refuse_damage(const struct xml *xml)
{
	const enum XML_Error fault = XML_GetErrorCode(xml->parser);

	return INTAKE_FAIL(
	    xml->intake, current_line(xml), "the XML is damaged: %s%s", XML_ErrorString(fault),
	    fault == XML_ERROR_INVALID_TOKEN ? "; in text, write & as &amp; and < as &lt;" : "");
}

static bool parse(struct xml *xml, const char *text)
{
	const size_t blank = strspn(text, " \t\n");
	const char *declaration_end =
	    strncmp(text + blank, "<?xml ", 6) == 0 ? strstr(text, "?>") : NULL;
	const size_t length = strlen(text);
	bool valid = true;

	xml->parser = XML_ParserCreate("UTF-8");
	XML_SetUserData(xml->parser, xml);
	XML_SetElementHandler(xml->parser, start_element, end_element);
	XML_SetCharacterDataHandler(xml->parser, take_text);
	XML_SetStartDoctypeDeclHandler(xml->parser, start_doctype);
	XML_SetSkippedEntityHandler(xml->parser, skip_entity);

	/* The declaration has done its work, and may not follow a blank line; only its lines count. */
	const size_t start = declaration_end ? (size_t)(declaration_end + 2 - text) : 0;
	for (size_t at = 0; at < start; at++)
		if (text[at] == '\n')
			XML_Parse(xml->parser, "\n", 1, XML_FALSE);
	if (XML_Parse(xml->parser, text + start, (int)(length - start), XML_TRUE) != XML_STATUS_OK)
		valid = !xml->failed && refuse_damage(xml);
	XML_ParserFree(xml->parser);
	text_free(&xml->value);
	return valid;
}

bool xml_read(struct intake *intake, const char *text)
{
	struct xml xml = {.intake = intake};

	sheet_start_geometry(&intake->sheet);
	if (!parse(&xml, text))
		return false;
	if (intake->sheet.row_count == 0 && xml.dialect == DIALECT_GPX && xml.route_points > 0) {
		notes_add(intake->notes, "there are no waypoints, so took the points of the routes");
		xml = (struct xml){.intake = intake, .record = "rtept"};
		return parse(&xml, text);
	}
	if (intake->sheet.row_count == 0)
		return FAIL(intake->error, "%s: found no <%s> with a point%s", intake->sheet.path,
		            xml.record,
		            xml.dialect == DIALECT_STATIONS
		                ? "; give GPX, KML, or StationXML at the level of stations"
		                : "; tracks, lines and areas are not stations");
	if (xml.route_points + xml.track_points > 0)
		notes_add(intake->notes, "passed over %d point%s of routes and tracks",
		          xml.route_points + xml.track_points, plural(xml.route_points + xml.track_points));
	notes_add_tally(intake->notes, &xml.shapes, "placemark", "with no point, left out");
	notes_add_tally(intake->notes, &xml.multiple, "placemark",
	                "with several points, taken at the first");
	return true;
}
