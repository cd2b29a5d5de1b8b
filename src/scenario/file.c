#include "shoal/scenario/file.h"

#include "shoal/base/memory.h"
#include "shoal/base/plural.h"
#include "shoal/base/text.h"
#include "shoal/base/words.h"
#include "shoal/scenario/entries.h"

#include <libgen.h>
#include <string.h>

#define LEAST_TIME_WARP 0.01

static bool read_command(const struct reading *reading, const config_setting_t *command)
{
	const int count = config_setting_length(command);

	if (!config_setting_is_list(command) || count == 0)
		return REFUSE(reading, command,
		              "command must list the program and each of its arguments, as in "
		              "[ \"./bridge\", \"--port\", \"/dev/ttyS0\" ]");

	char **words = reading->scenario->link.command = NEW_ARRAY(char *, count + 1);
	for (int i = 0; i < count; i++) {
		const char *word;

		if (!values_read_string(reading, config_setting_get_elem(command, i), &word))
			return false;
		words[i] = memory_string(word);
	}
	return true;
}

/* A whole path, so that a mission can be resumed from any folder. */
static char *folder_beside(const char *path, const char *folder)
{
	struct text joined = {0};

	if (!path || folder[0] == '/')
		return folder[0] ? memory_string(folder) : NULL;

	char *copy = memory_string(path);
	text_printf(&joined, "%s/%s", dirname(copy), folder);
	free(copy);

	char *whole = realpath(text_string(&joined), NULL);
	if (!whole)
		return joined.bytes;
	text_free(&joined);
	return whole;
}

static bool read_link(const struct reading *reading, const config_setting_t *link)
{
	const config_setting_t *command = config_setting_get_member(link, "command");
	const config_setting_t *given = config_setting_get_member(link, "folder");
	const double warp = reading->scenario->link.time_warp;
	const char *folder = "";

	if (warp > 0 && warp < LEAST_TIME_WARP)
		return REFUSE(reading, config_setting_get_member(link, "time_warp"),
		              "time_warp must be at least %g, or 0 to follow the vehicles",
		              LEAST_TIME_WARP);
	if (given && !values_read_string(reading, given, &folder))
		return false;
	if (!command)
		return reading->scenario->link.kind != LINK_LINES ||
		       REFUSE(reading, link, "a lines link needs its bridge: command = [ \"./bridge\" ];");
	reading->scenario->link.folder =
	    folder_beside(settings_origin(reading->settings, given ? given : command).path, folder);
	return read_command(reading, command);
}

void scenario_name_after(const char *path, char name[static NAME_SIZE])
{
	const char *slash = strrchr(path, '/');

	string_copy(name, NAME_SIZE, slash ? slash + 1 : path);

	char *dot = strrchr(name, '.');
	if (dot && dot > name)
		*dot = '\0';
}

struct scenario *scenario_from_settings(const struct settings *settings, struct error *error)
{
	struct scenario *scenario = scenario_new();
	const struct reading reading = {settings, scenario, error};
	const config_setting_t *root = settings_root(settings);
	const config_setting_t *link = config_setting_get_member(root, "link");
	const char *path = settings_origin(settings, root).path;

	if (path)
		scenario_name_after(path, scenario->name);
	scenario->acoustic.present = config_setting_get_member(root, "acoustic") != NULL;
	if (values_read_group(&reading, root, scenario_keys, "the top level", scenario) &&
	    (!link || read_link(&reading, link)) && entries_read(&reading))
		return scenario;
	scenario_free(scenario);
	return NULL;
}

struct settings *scenario_read_settings(const char *path, struct error *error)
{
	static const char *const station_lists[] = {".csv",     ".tsv", ".gpx", ".kml",
	                                            ".geojson", ".xml", NULL};
	struct settings *settings = settings_read_file(path, error);
	const char *ending = strrchr(path, '.');

	if (!settings && ending && words_find(station_lists, ending) >= 0)
		error_set(error, "%s (`shoal import` makes a scenario from a station list)",
		          error->message);
	return settings;
}

static struct scenario *convert(struct settings *settings, struct error *error)
{
	struct scenario *scenario = settings ? scenario_from_settings(settings, error) : NULL;

	settings_free(settings);
	return scenario;
}

struct scenario *scenario_read_file(const char *path, struct error *error)
{
	return convert(scenario_read_settings(path, error), error);
}

struct scenario *scenario_read_text(const char *bytes, size_t length, const char *path,
                                    struct error *error)
{
	return convert(settings_read_text(bytes, length, path, error), error);
}

struct scenario *scenario_demo(void)
{
	static const unsigned char demo[] = {
#include "demo.inc"
	};
	struct error error;

	return scenario_read_text((const char *)demo, sizeof demo, "demo", &error);
}

void scenario_describe(const struct scenario *scenario, struct text *text)
{
	const int nodes = scenario->place_count - scenario->depot_count;

	text_printf(text, "%d node%s, %d depot%s, %d vehicle%s", nodes, plural(nodes),
	            scenario->depot_count, plural(scenario->depot_count), scenario->vehicle_count,
	            plural(scenario->vehicle_count));
}
