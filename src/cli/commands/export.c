#include "shoal/report/export/export.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/base/words.h"
#include "shoal/cli/command.h"
#include "shoal/report/output.h"
#include "shoal/study/results.h"

#include <math.h>
#include <string.h>

#define MOST_SAMPLES 1e7

enum shape {
	SHAPE_ROWS,
	SHAPE_SERIES,
	SHAPE_MAP,
};

/* name, shape, whether --vehicle narrows it, writer, file ending, contents */
#define FORMATS(X)                                                                                 \
	X("legs", SHAPE_ROWS, true, export_legs, NULL,                                                 \
	  "each completed travel, queue, charge and hold")                                             \
	X("decisions", SHAPE_ROWS, true, export_decisions, NULL, "each candidate, with its score")     \
	X("events", SHAPE_ROWS, true, export_events, NULL, "each record of the journal, in words")     \
	X("nodes", SHAPE_ROWS, false, export_nodes, NULL, "totals for each node")                      \
	X("vehicles", SHAPE_ROWS, true, export_vehicles, NULL, "totals for each vehicle")              \
	X("series", SHAPE_SERIES, false, export_series, NULL, "the mission's totals over time")        \
	X("node-series", SHAPE_SERIES, false, export_node_series, NULL, "each buffer over time")       \
	X("vehicle-series", SHAPE_SERIES, true, export_vehicle_series, NULL,                           \
	  "each battery, load and position over time")                                                 \
	X("geojson", SHAPE_MAP, true, export_geojson, ".geojson", "places, tracks and planned routes") \
	X("kml", SHAPE_MAP, true, export_kml, ".kml", "the same, for Google Earth")                    \
	X("gpx", SHAPE_MAP, true, export_gpx, ".gpx", "the same, for chart plotters")                  \
	X("wpl", SHAPE_MAP, true, NULL, ".waypoints", "one vehicle's planned route, as QGC WPL 110")

struct format {
	const char *name;
	enum shape shape;
	bool by_vehicle;
	void (*write)(struct exporter *exporter); /* NULL for waypoints, which can fail */
	const char *ending;
	const char *contents;
};

#define AS_FORMAT(...) {__VA_ARGS__},
#define AS_NAME(name, ...) name,
static const struct format formats[] = {FORMATS(AS_FORMAT)};
static const char *const format_names[] = {FORMATS(AS_NAME) NULL};

static const struct flag flags[] = {
    FLAG("format", FLAG_WORD, "NAME", "what to write", .words = format_names),
    FLAG("json", FLAG_SWITCH, NULL, "write rows as JSON, not CSV"),
    FLAG("verbatim", FLAG_SWITCH, NULL, "for scripts: put no apostrophe before a name such as =x"),
    FLAG("output", FLAG_FILE, "FILE", "write here, not to standard output", .letter = 'o'),
    FLAG("at", FLAG_TEXT, "TIME", "as the mission stood then: 36h, or 'day 4 03:12'"),
    FLAG("every", FLAG_HOURS, "SPAN", "the time between the rows of a series (default: 1h)",
         .least = 1 / SECONDS_PER_H, .most = 1e9),
    FLAG("vehicle", FLAG_TEXT, "NAME", "this vehicle alone"),
    FLAG("origin", FLAG_TEXT, "LAT,LON", "where x = y = 0 of a planar scenario lies on a map"),
    {0},
};

static void print_details(void)
{
	puts("Formats:");
	for (int i = 0; i < COUNT_OF(formats); i++)
		printf("  %-16s%s\n", formats[i].name, formats[i].contents);
}

static const struct format *choose_format(const struct arguments *arguments)
{
	if (arguments_has(arguments, "format"))
		return &formats[arguments_int(arguments, "format", 0)];
	for (int i = 0; i < COUNT_OF(formats); i++)
		if (output_ends_in(arguments_text(arguments, "output", NULL), formats[i].ending))
			return &formats[i];
	return NULL;
}

static bool parse_origin(const char *text, struct position *origin)
{
	char *end;

	origin->north = strtod(text, &end);
	const char *rest = end + strspn(end, " ");
	return end != text && *rest == ',' && parse_number(rest + 1, &origin->east) &&
	       fabs(origin->north) <= 90 && origin->east >= -180 && origin->east <= 360;
}

static bool flags_suit(const struct arguments *arguments, const struct format *format,
                       struct error *error)
{
	const struct {
		const char *name;
		bool applies;
	} uses[] = {
	    {"json", format->shape != SHAPE_MAP},     {"verbatim", format->shape != SHAPE_MAP},
	    {"every", format->shape == SHAPE_SERIES}, {"vehicle", format->by_vehicle},
	    {"origin", format->shape == SHAPE_MAP},
	};

	for (int i = 0; i < COUNT_OF(uses); i++)
		if (!uses[i].applies && arguments_has(arguments, uses[i].name))
			return FAIL(error, "--%s does not apply to --format %s", uses[i].name, format->name);
	return true;
}

static bool choose_vehicle(const struct arguments *arguments, const struct format *format,
                           struct exporter *exporter, struct error *error)
{
	const struct scenario *scenario = exporter->walk.fold->scenario;
	struct suggestion suggestion = {.typed = arguments_text(arguments, "vehicle", NULL)};

	if (!suggestion.typed) {
		exporter->vehicle = format->write ? NO_VEHICLE : 0;
		return format->write || scenario->vehicle_count == 1 ||
		       FAIL(error, "a waypoint file is for one vehicle; name it, as in --vehicle %s",
		            scenario->vehicles[0].name);
	}
	exporter->vehicle = scenario_find_vehicle(scenario, suggestion.typed);
	if (exporter->vehicle != NO_VEHICLE)
		return true;
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		suggestion_offer(&suggestion, scenario->vehicles[vehicle].name);
	return FAIL(error, "the mission has no vehicle \"%s\"; did you mean \"%s\"?", suggestion.typed,
	            suggestion.nearest ? suggestion.nearest : scenario->vehicles[0].name);
}

static bool mission_suits(const struct arguments *arguments, const struct format *format,
                          const struct walk *walk, struct error *error)
{
	const bool planar = walk->fold->scenario->frame == FRAME_PLANAR;

	if (format->shape == SHAPE_MAP && planar && !arguments_has(arguments, "origin"))
		return FAIL(error, "the scenario is in x_km and y_km, and a map needs latitudes; "
		                   "say where x = y = 0 lies, as in --origin 32.7,-117.8");
	if (!planar && arguments_has(arguments, "origin"))
		return FAIL(error, "the scenario has latitudes and longitudes; leave out --origin");
	if (walk->period_h > 0 && walk->end_h / walk->period_h > MOST_SAMPLES)
		return FAIL(error, "a series can have at most %.0f times; give a longer --every",
		            MOST_SAMPLES);
	return true;
}

static enum exit_status write_out(const struct arguments *arguments, const struct format *format,
                                  struct exporter *exporter)
{
	struct output output;
	struct error error;

	if (!choose_vehicle(arguments, format, exporter, &error) ||
	    !mission_suits(arguments, format, &exporter->walk, &error))
		return cli_usage(arguments, "%s: %s", arguments->operands[0], error.message);
	if (!output_open(&output, arguments_text(arguments, "output", NULL), arguments->operands,
	                 &error))
		return cli_fail(&error);

	exporter->stream = output.stream;
	if (format->write) {
		format->write(exporter);
	} else if (!export_waypoints(exporter, &error)) {
		output_abandon(&output);
		return cli_fail(&error);
	}
	return output_finish(&output, &error) ? EXIT_DONE : cli_fail(&error);
}

static enum exit_status run(const struct arguments *arguments)
{
	const struct format *format = choose_format(arguments);
	const char *at = arguments_text(arguments, "at", NULL);
	const char *origin = arguments_text(arguments, "origin", NULL);
	const bool json = arguments_has(arguments, "json") ||
	                  output_ends_in(arguments_text(arguments, "output", NULL), ".json");
	struct exporter exporter = {.table_format = json ? TABLE_JSON : TABLE_CSV,
	                            .verbatim = arguments_has(arguments, "verbatim")};
	double until_h = INFINITY;
	struct error error;

	if (!format)
		return cli_usage(arguments, "say what to export, as in --format legs");
	if (!flags_suit(arguments, format, &error))
		return cli_usage(arguments, "%s", error.message);
	if (at && !parse_mission_time(at, &until_h))
		return cli_usage(arguments, "--at: \"%s\" is not a time such as 36h or 'day 4 03:12'", at);
	if (origin && !parse_origin(origin, &exporter.origin))
		return cli_usage(arguments,
		                 "--origin: \"%s\" is not a latitude and a longitude such as 32.7,-117.8",
		                 origin);
	if (results_recognise(arguments->operands[0]))
		return cli_usage(arguments,
		                 "%s holds a sweep's results, and is no journal; "
		                 "'shoal sweep --merge' prints those as CSV or JSON",
		                 arguments->operands[0]);

	struct recording *recording = recording_open(arguments->operands[0], &error);
	if (!recording)
		return cli_fail(&error);
	exporter.walk =
	    walk_begin(recording, until_h,
	               format->shape == SHAPE_SERIES ? arguments_number(arguments, "every", 1) : 0);

	const enum exit_status status = write_out(arguments, format, &exporter);
	const struct extent *extent = recording_extent(recording);
	if (extent->flaw != FLAW_NONE)
		cli_warn(&extent->warning);
	if (at && until_h > extent->end_h) {
		error_set(&error, "%s: the recording ends at %s, before the time given to --at",
		          arguments->operands[0], format_mission_time(extent->end_h).text);
		cli_warn(&error);
	}
	recording_close(recording);
	return status;
}

const struct command command_export = {
    .name = "export",
    .group = GROUP_REVIEW,
    .operands = "JOURNAL",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Write a mission's data as CSV, JSON, a map or a waypoint file",
    .flags = {flags},
    .print_details = print_details,
    .run = run,
};
