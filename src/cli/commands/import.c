#include "shoal/base/memory.h"
#include "shoal/cli/import_flags.h"
#include "shoal/report/output.h"
#include "shoal/report/table.h"
#include "shoal/scenario/file.h"
#include "shoal/scenario/warnings.h"

#include <string.h>

enum {
	MOST_WARNINGS = 10,
};

static const struct flag flags[] = {
    FLAG("output", FLAG_FILE, "FILE", "where to write (default: standard output)", .letter = 'o'),
    FLAG("list", FLAG_SWITCH, NULL, "print name,lat,lon,depth_m as CSV, in place of a scenario"),
    {0},
};

static void print_notes(const struct notes *notes)
{
	for (int i = 0; i < notes->count; i++)
		print_line(stderr, "shoal: note: %s", notes->items[i]);
}

static void print_warnings(const struct scenario *scenario)
{
	const struct warnings warnings = scenario_warnings(scenario);

	for (int i = 0; i < warnings.count && i < MOST_WARNINGS; i++)
		cli_warn(&warnings.items[i].text);
	if (warnings.count > MOST_WARNINGS)
		print_line(stderr, "shoal: warning: and %d more, which `shoal check` lists",
		           warnings.count - MOST_WARNINGS);
	free(warnings.items);
}

static bool open_output(const struct arguments *arguments, struct output *output,
                        struct error *error)
{
	return output_open(output, arguments_text(arguments, "output", NULL), arguments->operands,
	                   error);
}

static bool write_list(const struct arguments *arguments, const struct stations *stations,
                       struct error *error)
{
	static const struct column columns[] = {
	    {.name = "name"}, {.name = "lat"}, {.name = "lon"}, {.name = "depth_m"}, {0}};
	struct output output;

	if (!open_output(arguments, &output, error))
		return false;

	struct table *table = table_open(output.stream, TABLE_CSV, columns);
	for (int i = 0; i < stations->count; i++) {
		table_text(table, stations->items[i].name);
		table_number(table, stations->items[i].position.north);
		table_number(table, stations->items[i].position.east);
		table_number(table, stations->items[i].position.depth_m);
	}
	table_close(table);
	return output_finish(&output, error);
}

static bool write_draft(const struct arguments *arguments, const struct draft *draft,
                        const struct stations *stations, struct error *error)
{
	const char *path = arguments_text(arguments, "output", "-");
	struct text file = {0}, size = {0};
	struct output output;

	if (!open_output(arguments, &output, error))
		return false;
	draft_write(draft, arguments->operands[0], &stations->notes, &file);
	fputs(text_string(&file), output.stream);
	text_free(&file);
	if (!output_finish(&output, error))
		return false;

	print_notes(&draft->notes);
	print_warnings(draft->scenario);
	scenario_describe(draft->scenario, &size);
	if (strcmp(path, "-") != 0)
		print_line(stderr, "wrote %s: %s. Next: shoal run %s", path, text_string(&size), path);
	text_free(&size);
	return true;
}

static bool write_scenario(const struct arguments *arguments, const struct wishes *wishes,
                           const struct stations *stations, struct error *error)
{
	const char *output = arguments_text(arguments, "output", "-");
	struct draft draft = {.given = *wishes};
	char name[NAME_SIZE];

	scenario_name_after(strcmp(output, "-") != 0 ? output : arguments->operands[0], name);
	draft.given.name = name;

	bool done = draft_build(&draft, stations, error);
	if (done)
		done = write_draft(arguments, &draft, stations, error);
	else
		error_prefix(error, "%s", arguments->operands[0]);
	draft_free(&draft);
	return done;
}

static enum exit_status run(const struct arguments *arguments)
{
	const char *path = arguments->operands[0];
	struct import_request request;
	struct stations stations = {0};
	struct error error;

	if (!import_request_parse(&request, arguments, &error)) {
		import_request_free(&request);
		return cli_usage(arguments, "%s", error.message);
	}

	bool done = stations_read_file(strcmp(path, "-") == 0 ? "/dev/stdin" : path, &request.choices,
	                               &stations, &error);
	print_notes(&stations.notes);
	if (done && arguments_has(arguments, "list"))
		done = write_list(arguments, &stations, &error);
	else if (done)
		done = import_request_add_depots(&request, &stations, &error) &&
		       write_scenario(arguments, &request.wishes, &stations, &error);
	stations_free(&stations);
	import_request_free(&request);
	return done ? EXIT_DONE : cli_fail(&error);
}

const struct command command_import = {
    .name = "import",
    .group = GROUP_PLAN,
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Make a scenario from a station list: CSV, FDSN, GPX, KML or GeoJSON",
    .flags = {flags, import_list_flags, import_fleet_flags},
    .run = run,
};
