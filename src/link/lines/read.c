#include "shoal/base/memory.h"
#include "shoal/base/words.h"
#include "shoal/link/lines/line.h"

#include <jansson.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#define MOST_KBYTES 1e15

static const char *const type_names[] = {"hello",  "status", "ack",     "refuse",
                                         "depart", "arrive", "collect", "dock",
                                         "buffer", "fault",  NULL};
static const char *const dock_names[] = {"queue", "charge", "ready", NULL};

static const char *const required[][4] = {
    [LINE_HELLO] = {"version"},
    [LINE_STATUS] = {"vehicle"},
    [LINE_ACK] = {"vehicle", "order"},
    [LINE_REFUSE] = {"vehicle", "order"},
    [LINE_DEPART] = {"vehicle", "to"},
    [LINE_ARRIVE] = {"vehicle", "at"},
    [LINE_COLLECT] = {"vehicle", "node", "collected_kbytes"},
    [LINE_DOCK] = {"vehicle", "dock"},
    [LINE_BUFFER] = {"node", "buffer_kbytes"},
    [LINE_FAULT] = {"vehicle"},
};

struct reader {
	const json_t *object;
	const struct scenario *scenario;
	struct error *error;
};

/* A null is as good as leaving the field out. */
static const json_t *field(const struct reader *reader, const char *key)
{
	const json_t *value = json_object_get(reader->object, key);

	return json_is_null(value) ? NULL : value;
}

static bool read_number(const struct reader *reader, const char *key, double least, double most,
                        double *number)
{
	const json_t *value = field(reader, key);

	*number = value ? json_number_value(value) : NAN;
	return !value || (json_is_number(value) && *number >= least && *number <= most) ||
	       FAIL(reader->error, "\"%s\" must be a number from %g to %g", key, least, most);
}

static bool read_string(const struct reader *reader, const char *key, const char **string)
{
	const json_t *value = field(reader, key);

	*string = json_string_value(value);
	return !value || *string || FAIL(reader->error, "\"%s\" must be a string", key);
}

static bool read_word(const struct reader *reader, const char *key, const char *const words[],
                      int *index)
{
	const char *word;

	*index = -1;
	return read_string(reader, key, &word) &&
	       (!word || words_parse(words, key, word, index, reader->error));
}

static bool read_place(const struct reader *reader, const char *key, place_id *place)
{
	const char *name;

	if (!read_string(reader, key, &name))
		return false;
	*place = name ? scenario_find_place(reader->scenario, name) : NO_PLACE;
	return !name || *place != NO_PLACE || FAIL(reader->error, "there is no place \"%s\"", name);
}

static bool read_subjects(const struct reader *reader, struct bridge_line *line)
{
	const char *name;

	if (!read_string(reader, "vehicle", &name) || !read_place(reader, "at", &line->at) ||
	    !read_place(reader, "to", &line->to) || !read_place(reader, "node", &line->node))
		return false;
	line->vehicle = name ? scenario_find_vehicle(reader->scenario, name) : NO_VEHICLE;
	if (name && line->vehicle == NO_VEHICLE)
		return FAIL(reader->error, "there is no vehicle \"%s\"", name);
	if (scenario_is_depot(reader->scenario, line->node))
		return FAIL(reader->error, "\"node\" names a depot");
	return line->at == NO_PLACE || line->to == NO_PLACE ||
	       FAIL(reader->error, "a vehicle is \"at\" a place or on its way \"to\" one, not both");
}

static bool read_order(const struct reader *reader, const char *mission, struct bridge_line *line)
{
	const char *its_mission;
	double id;

	if (!read_number(reader, "order", NO_ORDER, INT_MAX, &id) ||
	    !read_string(reader, "mission", &its_mission))
		return false;
	if (!json_object_get(reader->object, "order"))
		line->order = ORDER_UNSAID;
	else if (isnan(id) || (its_mission && strcmp(its_mission, mission) != 0))
		line->order = NO_ORDER;
	else if (id == floor(id))
		line->order = (int)id;
	else
		return FAIL(reader->error, "\"order\" must be a whole number");
	return true;
}

static bool read_position(const struct reader *reader, struct position *position)
{
	const bool planar = reader->scenario->frame == FRAME_PLANAR;
	const char *east = planar ? "x_km" : "lon", *north = planar ? "y_km" : "lat";
	const double most_east = planar ? 1e7 : 360, most_north = planar ? 1e7 : 90;

	if (!read_number(reader, east, -most_east, most_east, &position->east) ||
	    !read_number(reader, north, -most_north, most_north, &position->north) ||
	    !read_number(reader, "depth_m", -1e5, 1e5, &position->depth_m))
		return false;
	if (isnan(position->east) != isnan(position->north) ||
	    (isnan(position->east) && field(reader, planar ? "lat" : "x_km")))
		return FAIL(reader->error, "a position in this scenario is \"%s\" with \"%s\"", east,
		            north);
	return true;
}

static bool read_figures(const struct reader *reader, struct bridge_line *line)
{
	double battery_pct;

	if (!read_number(reader, "unix_s", 0, 1e11, &line->unix_s) ||
	    !read_number(reader, "battery_pct", 0, 110, &battery_pct) ||
	    !read_number(reader, "storage_kbytes", 0, MOST_KBYTES, &line->reading.load_kbytes) ||
	    !read_number(reader, "collected_kbytes", 0, MOST_KBYTES, &line->collected_kbytes) ||
	    !read_number(reader, "buffer_kbytes", 0, MOST_KBYTES, &line->buffer_kbytes))
		return false;
	if (line->vehicle == NO_VEHICLE)
		return true;

	const struct vehicle *hull = &reader->scenario->vehicles[line->vehicle];
	line->reading.battery_km = battery_pct / 100 * vehicle_range_km(hull);
	return !(line->collected_kbytes > hull->storage_kbytes * 1.1) ||
	       FAIL(reader->error, "\"collected_kbytes\" is more than %s can carry", hull->name);
}

static bool read_hello(const struct reader *reader, struct bridge_line *line)
{
	const json_t *docking = field(reader, "docking");

	line->docking = json_is_true(docking);
	if (docking && !json_is_boolean(docking))
		return FAIL(reader->error, "\"docking\" must be true or false");
	return read_number(reader, "version", 0, INT_MAX, &line->version) &&
	       read_number(reader, "time_warp", SLOWEST_WARP, FASTEST_WARP, &line->time_warp);
}

static bool read_object(const struct reader *reader, const char *mission, struct bridge_line *line)
{
	const char *text;
	int type, dock;

	if (!read_word(reader, "type", type_names, &type))
		return false;
	if (type < 0)
		return FAIL(reader->error, "a line must be a JSON object with a \"type\"");
	*line = (struct bridge_line){.type = type, .reading = reading_new(0)};
	for (const char *const *key = required[type]; *key; key++)
		if (!field(reader, *key))
			return FAIL(reader->error, "\"%s\" needs \"%s\"", type_names[type], *key);
	if (type == LINE_HELLO)
		return read_hello(reader, line);
	if (!read_word(reader, "dock", dock_names, &dock) || !read_string(reader, "text", &text))
		return false;
	line->dock = dock;
	STRING_COPY(line->text, text ? text : "");
	return read_subjects(reader, line) && read_order(reader, mission, line) &&
	       read_position(reader, &line->reading.position) && read_figures(reader, line);
}

/* The parser recurses, and its own limit is thousands deep. */
static bool nests_too_deep(const char *bytes, size_t length)
{
	bool quoted = false;
	int depth = 0;

	for (size_t i = 0; i < length && depth <= DEEPEST_NESTING; i++) {
		if (bytes[i] == '"')
			quoted = !quoted;
		else if (quoted)
			i += bytes[i] == '\\';
		else
			depth += (bytes[i] == '[' || bytes[i] == '{') - (bytes[i] == ']' || bytes[i] == '}');
	}
	return depth > DEEPEST_NESTING;
}

bool bridge_line_read(const char *bytes, size_t length, const struct scenario *scenario,
                      const char *mission, struct bridge_line *line, struct error *error)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf";
	const size_t start = length >= 3 && memcmp(bytes, byte_order_mark, 3) == 0 ? 3 : 0;
	json_error_t fault;

	if (nests_too_deep(bytes, length))
		return FAIL(error, "nested deeper than the limit of %d", DEEPEST_NESTING);
	json_t *object = json_loadb(bytes + start, length - start,
	                            JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &fault);
	if (!object)
		return FAIL(error, "not a JSON object: %s", fault.text);

	const bool read = read_object(&(struct reader){object, scenario, error}, mission, line);
	json_decref(object);
	return read;
}
