/* GeoJSON. Jansson is given one feature at a time, so that memory stays small and each has a line
 * number. */

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/scenario/stations/formats.h"

#include <string.h>
#include <strings.h>

struct geojson {
	struct intake *intake;
	const char *at, *end;
	int line;
	struct tally shapes;
};

static void skip(struct geojson *reader, size_t length)
{
	for (; length > 0; length--)
		reader->line += *reader->at++ == '\n';
}

/* A sequence of GeoJSON texts has a record separator before each. */
static char next_mark(struct geojson *reader)
{
	skip(reader, strspn(reader->at, " \t\n\x1e"));
	return *reader->at;
}

static bool accept(struct geojson *reader, char mark)
{
	if (next_mark(reader) != mark)
		return false;
	reader->at++;
	return true;
}

static bool expect(struct geojson *reader, char mark)
{
	return accept(reader, mark) ||
	       INTAKE_FAIL(reader->intake, reader->line, "the JSON is damaged: expected %c", mark);
}

static json_t *take_value(struct geojson *reader)
{
	const size_t flags = JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL;
	json_error_t fault;

	next_mark(reader);

	const size_t left = reader->end - reader->at;
	const size_t length = left < STATIONS_MAX_FEATURE_BYTES ? left : STATIONS_MAX_FEATURE_BYTES;
	json_t *value = json_loadb(reader->at, length, flags, &fault);
	if (value) {
		skip(reader, fault.position);
		return value;
	}
	if (length < left && (size_t)fault.position + 4 >= length)
		error_set(reader->intake->error, "this value is larger than the limit of %d MiB",
		          STATIONS_MAX_FEATURE_BYTES >> 20);
	else
		error_set(reader->intake->error, "the JSON is damaged: %s", fault.text);
	error_prefix(reader->intake->error, "%s:%d", reader->intake->sheet.path,
	             reader->line + (fault.line > 1 ? fault.line - 1 : 0));
	return NULL;
}

/* `number` holds the text if the value is one. */
static const char *as_text(const json_t *value, struct label *number)
{
	if (json_is_number(value)) {
		*number = format_exact(json_number_value(value));
		return number->text;
	}
	if (json_is_boolean(value))
		return json_is_true(value) ? "true" : "false";
	return json_is_string(value) ? json_string_value(value) : "";
}

static bool add_point(struct geojson *reader, json_t *feature, const json_t *coordinates, int line)
{
	static const int columns[] = {GEOMETRY_LON, GEOMETRY_LAT, GEOMETRY_ELEVATION};
	struct sheet *sheet = &reader->intake->sheet;
	struct error *error = reader->intake->error;
	json_t *properties = json_object_get(feature, "properties");
	struct label number;
	bool valid = sheet_add_row(sheet, line, error);

	for (int i = 0; valid && i < COUNT_OF(columns); i++) {
		const char *text = as_text(json_array_get(coordinates, i), &number);

		valid = sheet_set(sheet, columns[i], text, strlen(text), error);
	}
	for (void *at = json_object_iter(properties); valid && at;
	     at = json_object_iter_next(properties, at))
		valid = sheet_set_named(sheet, json_object_iter_key(at),
		                        as_text(json_object_iter_value(at), &number), error);
	return valid &&
	       sheet_set_named(sheet, "id", as_text(json_object_get(feature, "id"), &number), error);
}

static bool is_type(const json_t *object, const char *type)
{
	const char *its = json_string_value(json_object_get(object, "type"));

	return its && strcasecmp(its, type) == 0;
}

static bool add_feature(struct geojson *reader, json_t *feature, int line)
{
	const json_t *inner = json_object_get(feature, "geometry");
	const json_t *geometry = inner ? inner : feature;
	const json_t *coordinates = json_object_get(geometry, "coordinates");
	const bool is_bare = json_object_size(json_object_get(feature, "properties")) == 0;

	if (is_type(geometry, "Point") || json_is_null(geometry))
		return add_point(reader, feature, coordinates, line);

	/* Points that share their properties would share a name, and be merged. */
	if (!is_type(geometry, "MultiPoint") || (!is_bare && json_array_size(coordinates) > 1)) {
		tally_add(&reader->shapes, "", line);
		return true;
	}
	for (size_t i = 0; i < json_array_size(coordinates); i++)
		if (!add_point(reader, is_bare ? NULL : feature, json_array_get(coordinates, i), line))
			return false;
	return true;
}

static bool read_features(struct geojson *reader)
{
	if (!expect(reader, '['))
		return false;
	while (next_mark(reader) != ']') {
		const int line = reader->line;
		json_t *feature = take_value(reader);
		const bool added = feature && add_feature(reader, feature, line);

		json_decref(feature);
		if (!added)
			return false;
		if (!accept(reader, ','))
			break;
	}
	return expect(reader, ']');
}

static bool read_member(struct geojson *reader, json_t *object, bool *has_features)
{
	json_t *key = next_mark(reader) == '"' || expect(reader, '"') ? take_value(reader) : NULL;
	bool valid = key && expect(reader, ':');

	if (valid && strcmp(json_string_value(key), "features") == 0) {
		*has_features = true;
		valid = read_features(reader);
	} else if (valid) {
		const char *name = json_string_value(key);
		json_t *value = take_value(reader);

		valid = value != NULL;
		if (strstr(" type id geometry properties coordinates ", name))
			json_object_set(object, name, value);
		json_decref(value);
	}
	json_decref(key);
	return valid;
}

/* A collection, a feature or a bare geometry. */
static bool read_object(struct geojson *reader)
{
	const int line = reader->line;
	json_t *object = json_object();
	bool valid = expect(reader, '{'), has_features = false;

	while (valid && next_mark(reader) != '}') {
		valid = read_member(reader, object, &has_features);
		if (valid && !accept(reader, ','))
			break;
	}
	valid = valid && expect(reader, '}') && (has_features || add_feature(reader, object, line));
	json_decref(object);
	return valid;
}

/* Python writes a missing number as NaN, which is not JSON. */
static void blank_out_nans(char *text)
{
	bool quoted = false;

	for (char *at = text; *at; at++) {
		if (quoted && *at == '\\' && at[1])
			at++;
		else if (!quoted && strncmp(at, "NaN", 3) == 0)
			memcpy(at, " \"\"", 3);
		else if (*at == '"')
			quoted = !quoted;
	}
}

bool geojson_read(struct intake *intake, char *text)
{
	struct geojson reader = {.intake = intake, .at = text, .end = text + strlen(text), .line = 1};

	blank_out_nans(text);
	sheet_start_geometry(&intake->sheet);
	while (next_mark(&reader))
		if (!(*reader.at == '[' ? read_features(&reader) : read_object(&reader)))
			return false;
	notes_add_tally(intake->notes, &reader.shapes, "feature", "with no single point, left out");
	return intake->sheet.row_count > 0 ||
	       FAIL(intake->error, "%s: found no GeoJSON feature that is a Point", intake->sheet.path);
}
