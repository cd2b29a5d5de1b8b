#include "shoal/scenario/stations.h"

#include "shoal/base/decode.h"
#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/scenario/stations/deployments.h"

#include <string.h>
#include <strings.h>

const char *const figure_keys[] = {"rate_bps", "buffer_kbytes", "revisit_h",
                                   "priority", "docks",         NULL};

static bool starts_with(const char *bytes, size_t length, const char *magic)
{
	return length >= strlen(magic) && memcmp(bytes, magic, strlen(magic)) == 0;
}

static bool refuse_binary(const char *bytes, size_t length, const char *path, struct error *error)
{
	static const struct {
		const char *magic, *advice;
	} kinds[] = {
	    {"\xd0\xcf\x11\xe0", "an Excel workbook; save the list as CSV"},
	    {"\x1f\x8b", "packed with gzip; unpack it"},
	    {"%PDF-", "a PDF file; save the list as CSV"},
	    {"SQLite format", "a database or a GeoPackage; export the layer as GeoJSON or CSV"},
	    {"\x89HDF", "a netCDF or HDF file; export the list as CSV"},
	};

	for (int i = 0; i < COUNT_OF(kinds); i++)
		if (starts_with(bytes, length, kinds[i].magic))
			return FAIL(error, "%s: this is %s", path, kinds[i].advice);
	return true;
}

/* What an XML file says of itself. Bytes that show it as ASCII cannot be UTF-16, whatever it says.
 */
static const char *declared_encoding(const char *bytes, size_t length, char name[static 41])
{
	char start[200];

	STRING_FORMAT(start, "%.*s", length < sizeof start ? (int)length : (int)sizeof start, bytes);
	start[strcspn(start, ">")] = '\0';

	const char *key = strstr(start, "encoding");
	if (!strstr(start, "<?xml") || !key ||
	    sscanf(key, "encoding%*[ ='\"]%40[A-Za-z0-9_-]", name) != 1)
		return NULL;
	return strncasecmp(name, "UTF", 3) == 0 || strcasestr(name, "ASCII") ? NULL : name;
}

static bool read_format(struct intake *intake, char *text)
{
	const char *start = text + strspn(text, " \t\n\x1e");
	const char *second = *start ? start + 1 + strspn(start + 1, " \t\n") : start;

	if (*start == '\0')
		return FAIL(intake->error, "%s: the file is empty", intake->sheet.path);
	if (*start == '<')
		return xml_read(intake, text);
	if (*start == '{' || (*start == '[' && *second == '{'))
		return geojson_read(intake, text);
	return delimited_read(intake, text);
}

static bool read_sheet(struct intake *intake, const char *bytes, size_t length)
{
	const char *path = intake->sheet.path;
	char declared[41];
	struct decoding decoding = {.encoding = intake->choices->encoding};
	struct text text = {0};

	if (!decoding.encoding)
		decoding.encoding = declared_encoding(bytes, length, declared);

	const bool valid = refuse_binary(bytes, length, path, intake->error) &&
	                   decode_text(bytes, length, path, &decoding, &text, intake->error) &&
	                   read_format(intake, text.bytes);
	text_free(&text);
	if (decoding.guessed_line)
		notes_add(intake->notes,
		          "line %d is not UTF-8, so assumed Windows-1252; --encoding names another",
		          decoding.guessed_line);
	if (valid && intake->sheet.row_count > STATIONS_MAX_ROWS)
		return INTAKE_FAIL(intake, intake->sheet.rows[STATIONS_MAX_ROWS].line,
		                   "there are more rows than the limit of %d", STATIONS_MAX_ROWS);
	return valid && (intake->sheet.row_count > 0 ||
	                 FAIL(intake->error, "%s: there are no rows under the header", path));
}

static bool is_inside(const struct box *box, struct position position)
{
	const bool past_west = position.east >= box->west, short_of_east = position.east <= box->east;

	return position.north >= box->south && position.north <= box->north &&
	       (box->west <= box->east ? past_west && short_of_east : past_west || short_of_east);
}

static bool keep_stations(struct intake *intake, struct deployments *deployments,
                          struct stations *stations)
{
	const struct box *box = intake->choices->box;
	struct tally depthless = {0}, dry = {0}, at_origin = {0};

	stations->items = NEW_ARRAY(struct station, deployments->count);
	for (int i = 0; i < deployments->count; i++) {
		struct deployment *deployment = &deployments->items[i];
		struct station *station = &deployment->station;

		if (box && !is_inside(box, station->position))
			continue;
		if (deployment->lacks_depth || deployment->is_dry)
			tally_add(deployment->is_dry ? &dry : &depthless, station->name, station->line);
		if (station->position.north == 0 && station->position.east == 0)
			tally_add(&at_origin, station->name, station->line);
		stations->items[stations->count++] = *station;
		station->name = NULL;
	}

	const int outside = deployments->count - stations->count;
	if (outside > 0)
		notes_add(intake->notes, "--bbox left out %d station%s", outside, plural(outside));
	if (depthless.count > 0 && depthless.count == stations->count)
		notes_add(intake->notes, "there are no depths, so assumed 0 m; --depth chooses a column");
	else
		notes_add_tally(intake->notes, &depthless, "station", "with no depth, assumed at 0 m");
	notes_add_tally(intake->notes, &dry, "station", "above sea level, put at a depth of 0 m");
	notes_add_tally(intake->notes, &at_origin, "station",
	                "at 0, 0, which may stand for no position (--bbox leaves it out)");
	return stations->count > 0 ||
	       FAIL(intake->error,
	            "%s: no station is inside --bbox, which is WEST,SOUTH,EAST,NORTH; the first is at "
	            "longitude %g, latitude %g",
	            intake->sheet.path, deployments->items[0].station.position.east,
	            deployments->items[0].station.position.north);
}

static bool read_unpacked(struct intake *intake, const char *bytes, size_t length,
                          struct stations *stations)
{
	struct deployments deployments = {0};
	struct columns columns;
	const bool valid = read_sheet(intake, bytes, length) && columns_choose(intake, &columns) &&
	                   deployments_read(intake, &columns, &deployments) &&
	                   deployments_merge(intake, &columns, &deployments) &&
	                   keep_stations(intake, &deployments, stations);

	deployments_free(&deployments);
	sheet_free(&intake->sheet);
	return valid;
}

bool stations_read(const char *bytes, size_t length, const char *path,
                   const struct station_choices *choices, struct stations *stations,
                   struct error *error)
{
	struct intake intake = {choices, {.path = path}, &stations->notes, error};
	struct text kml = {0};

	if (!starts_with(bytes, length, "PK\3\4"))
		return read_unpacked(&intake, bytes, length, stations);

	bool valid = kmz_unpack(bytes, length, &kml, error);
	if (valid)
		valid = read_unpacked(&intake, text_string(&kml), kml.length, stations);
	else
		error_prefix(error, "%s", path);
	text_free(&kml);
	return valid;
}

bool stations_read_file(const char *path, const struct station_choices *choices,
                        struct stations *stations, struct error *error)
{
	struct text bytes = {0};
	const bool valid =
	    read_file(path, STATIONS_MAX_BYTES, &bytes, error) &&
	    stations_read(text_string(&bytes), bytes.length, path, choices, stations, error);

	text_free(&bytes);
	return valid;
}

void stations_free(struct stations *stations)
{
	for (int i = 0; i < stations->count; i++)
		free(stations->items[i].name);
	free(stations->items);
	notes_free(&stations->notes);
}
