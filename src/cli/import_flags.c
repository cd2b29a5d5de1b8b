#include "shoal/cli/import_flags.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/keys.h"
#include "shoal/scenario/stations/angle.h"
#include "shoal/scenario/stations/cell.h"

#include <math.h>
#include <string.h>

/* The scenario's key of the same name has the real range. */
#define KEY_FLAG_NUMBER(name, value, help) FLAG(name, FLAG_NUMBER, value, help, .most = 1e18)
#define KEY_FLAG_HOURS(name, help) FLAG(name, FLAG_HOURS, "SPAN", help, .most = 1e7)

static const char *const date_orders[] = {"dmy", "mdy", NULL};
static const char *const depth_units[] = {"m", "km", "ft", "fathoms", NULL};

const struct flag import_list_flags[] = {
    FLAG("name", FLAG_TEXT, "COLUMN", "the column of names, by its heading or its number"),
    FLAG("lat", FLAG_TEXT, "COLUMN", "the column of latitudes; A+B joins degrees and minutes"),
    FLAG("lon", FLAG_TEXT, "COLUMN", "the column of longitudes"),
    FLAG("depth", FLAG_TEXT, "COLUMN", "the column of depths or elevations"),
    FLAG("depth-unit", FLAG_WORD, "UNIT", "the unit of that column", .words = depth_units),
    FLAG("date", FLAG_TEXT, "COLUMN", "the column that tells which deployment is the latest"),
    FLAG("date-order", FLAG_WORD, "ORDER", "how to read 01/02/2024", .words = date_orders),
    FLAG("encoding", FLAG_TEXT, "NAME",
         "the file's encoding, if it is not Unicode or Windows-1252"),
    FLAG("where", FLAG_TEXT, "COLUMN=VALUE",
         "take only such rows; also COLUMN!=VALUE; may be repeated"),
    FLAG("bbox", FLAG_TEXT, "W,S,E,N", "take only the stations within these degrees"),
    FLAG("skip-bad-rows", FLAG_SWITCH, NULL, "leave out the rows that cannot be read, with a note"),
    {0},
};

const struct flag import_fleet_flags[] = {
    FLAG("depot", FLAG_TEXT, "PLACE",
         "a station's name, or [NAME=]LAT,LON[,DEPTH]; may be repeated"),
    FLAG("docks", FLAG_INTEGER, "N", "docks at each depot", .least = 1, .most = MAX_DOCKS),
    FLAG("vehicles", FLAG_INTEGER, "N", "vehicles in the fleet", .least = 1, .most = MAX_VEHICLES),
    KEY_FLAG_NUMBER("speed-mps", "X", "a vehicle's speed"),
    KEY_FLAG_HOURS("endurance-h", "how long it travels on one charge"),
    KEY_FLAG_HOURS("recharge-h", "how long it takes to charge"),
    KEY_FLAG_NUMBER("storage-kbytes", "X", "the data that it can carry"),
    KEY_FLAG_NUMBER("reserve-pct", "X", "the charge that is never planned for"),
    KEY_FLAG_NUMBER("buffer-kbytes", "X", "the data that a node can hold"),
    KEY_FLAG_NUMBER("rate-bps", "X", "how fast a node gathers data"),
    KEY_FLAG_HOURS("revisit-h", "the longest time between visits to a node"),
    {0},
};

/* Sets each key that has a flag to the flag's value, or to NAN. */
static bool read_key_flags(const struct arguments *arguments, const struct key keys[], void *item,
                           struct error *error)
{
	for (const struct flag *flag = import_fleet_flags; flag->name; flag++) {
		char name[32];

		STRING_COPY(name, flag->name);
		if (strchr(name, '-'))
			*strchr(name, '-') = '_';

		const struct key *key = key_find(keys, name);
		const double value = arguments_number(arguments, flag->name, NAN);
		if (key && !isnan(value) && !key_check_number(key, value, error))
			return FAIL(error, "--%s: %s", flag->name, error->message);
		if (key)
			key_set_number(key, item, value);
	}
	return true;
}

/* Returns how many items the list has, which may be more than `most`. */
static int split_at_commas(const char *list, struct plain items[], int most)
{
	int count = 0;

	do {
		const size_t length = strcspn(list, ",");

		if (count < most)
			STRING_FORMAT(items[count].text, "%.*s", (int)length, list);
		count++;
		list += length;
	} while (*list++);
	return count;
}

static bool parse_degrees(const struct plain *item, enum axis axis, double *degrees)
{
	struct angle angle;

	if (!angle_parse(item->text, &angle) || (angle.axis != AXIS_UNKNOWN && angle.axis != axis))
		return false;
	*degrees = longitude_wrap(angle.degrees);
	return axis == AXIS_LON || fabs(angle.degrees) <= 90;
}

static bool parse_box(const char *text, struct box *box, struct error *error)
{
	struct plain items[4];

	if (split_at_commas(text, items, COUNT_OF(items)) != COUNT_OF(items) ||
	    !parse_degrees(&items[0], AXIS_LON, &box->west) ||
	    !parse_degrees(&items[1], AXIS_LAT, &box->south) ||
	    !parse_degrees(&items[2], AXIS_LON, &box->east) ||
	    !parse_degrees(&items[3], AXIS_LAT, &box->north) || box->south > box->north)
		return FAIL(error,
		            "--bbox is \"%.80s\"; it must be WEST,SOUTH,EAST,NORTH in degrees, as in "
		            "-84,43.5,-82.5,44.5",
		            text);

	/* 0 to 360 is all the way round. */
	if (box->west == box->east && strcmp(items[0].text, items[2].text) != 0)
		*box = (struct box){-180, box->south, 180, box->north};
	return true;
}

static bool parse_depot(const char *text, struct depot_flag *depot, struct error *error)
{
	const char *equals = strrchr(text, '=');
	struct plain items[3] = {[2].text = "0"};
	const int count = split_at_commas(equals ? equals + 1 : text, items, COUNT_OF(items));
	struct quantity depth;

	*depot = (struct depot_flag){.is_station =
	                                 count == 1 || (!equals && !cell_has_digit(items[1].text))};
	STRING_FORMAT(depot->name, "%.*s",
	              depot->is_station ? (int)strlen(text)
	              : equals          ? (int)(equals - text)
	                                : 0,
	              text);
	if (depot->is_station)
		return true;
	if (count > COUNT_OF(items) || !parse_degrees(&items[0], AXIS_LAT, &depot->position.north) ||
	    !parse_degrees(&items[1], AXIS_LON, &depot->position.east) ||
	    !cell_quantity(items[2].text, false, &depth) ||
	    (depth.unit[0] && strcmp(depth.unit, "m") != 0))
		return FAIL(error,
		            "--depot is \"%.80s\"; it must be a station's name or [NAME=]LAT,LON[,DEPTH], "
		            "as in pier=43.85,-83.6",
		            text);
	depot->position.depth_m = depth.value;
	return key_check_number(key_find(depot_keys, "depth_m"), depth.value, error);
}

static bool read_repeated_flags(struct import_request *request, const struct arguments *arguments,
                                struct error *error)
{
	int condition_count = 0;

	request->conditions = NEW_ARRAY(const char *, arguments->flag_count + 1);
	request->depots = NEW_ARRAY(struct depot_flag, arguments->flag_count);
	for (const struct given_flag *given = arguments->flags;
	     given < arguments->flags + arguments->flag_count; given++) {
		if (strcmp(given->flag->name, "depot") == 0 &&
		    !parse_depot(given->text, &request->depots[request->depot_count++], error))
			return false;
		if (strcmp(given->flag->name, "where") != 0)
			continue;
		if (!strchr(given->text, '='))
			return FAIL(error, "--where is \"%.80s\"; it must be COLUMN=VALUE or COLUMN!=VALUE",
			            given->text);
		request->conditions[condition_count++] = given->text;
	}
	return true;
}

bool import_request_parse(struct import_request *request, const struct arguments *arguments,
                          struct error *error)
{
	const char *box = arguments_text(arguments, "bbox", NULL);

	*request = (struct import_request){
	    .wishes = {.vehicle_count = arguments_int(arguments, "vehicles", 0),
	               .docks = arguments_int(arguments, "docks", 0)},
	    .date_order = (enum date_order)arguments_int(arguments, "date-order", DATES_UNKNOWN),
	};
	if (!read_repeated_flags(request, arguments, error) ||
	    (box && !parse_box(box, &request->box, error)))
		return false;
	request->choices = (struct station_choices){
	    .name = arguments_text(arguments, "name", NULL),
	    .lat = arguments_text(arguments, "lat", NULL),
	    .lon = arguments_text(arguments, "lon", NULL),
	    .depth = arguments_text(arguments, "depth", NULL),
	    .date = arguments_text(arguments, "date", NULL),
	    .depth_unit = arguments_has(arguments, "depth-unit")
	                      ? depth_units[arguments_int(arguments, "depth-unit", 0)]
	                      : NULL,
	    .encoding = arguments_text(arguments, "encoding", NULL),
	    .conditions = request->conditions,
	    .box = box ? &request->box : NULL,
	    .date_order = request->date_order == DATES_UNKNOWN ? NULL : &request->date_order,
	    .skip_bad_rows = arguments_has(arguments, "skip-bad-rows"),
	};
	return read_key_flags(arguments, vehicle_keys, &request->wishes.vehicle, error) &&
	       read_key_flags(arguments, node_keys, &request->wishes.node, error);
}

void import_request_free(struct import_request *request)
{
	free(request->conditions);
	free(request->depots);
}

static struct station *find_station(const struct stations *stations, const char *name)
{
	for (int i = 0; i < stations->count; i++)
		if (strcmp(stations->items[i].name, name) == 0)
			return &stations->items[i];
	return NULL;
}

bool import_request_add_depots(const struct import_request *request, struct stations *stations,
                               struct error *error)
{
	int number = 0;

	RESIZE_ARRAY(stations->items, stations->count + request->depot_count);
	for (int i = 0; i < request->depot_count; i++) {
		struct depot_flag depot = request->depots[i];
		struct station *twin = find_station(stations, depot.name);

		if (depot.is_station && !twin)
			return FAIL(
			    error,
			    "--depot: no station is called \"%s\"; name one that --list shows, or give LAT,LON",
			    depot.name);
		if (depot.is_station) {
			twin->is_depot = true;
			continue;
		}
		if (twin)
			return FAIL(
			    error,
			    "--depot: \"%s\" is already the name of a station or a depot; choose another",
			    depot.name);
		while (!depot.name[0] || find_station(stations, depot.name))
			STRING_FORMAT(depot.name, "depot%d", ++number);
		stations->items[stations->count++] =
		    (struct station){memory_string(depot.name), depot.position,
		                     .figures[FIGURE_DOCKS] = NAN, .is_depot = true};
	}
	return true;
}
