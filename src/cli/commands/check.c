#include "shoal/base/plural.h"
#include "shoal/base/units.h"
#include "shoal/cli/command.h"
#include "shoal/scenario/file.h"
#include "shoal/scenario/json.h"
#include "shoal/scenario/warnings.h"

#include <stdlib.h>

static const struct flag flags[] = {
    FLAG("strict", FLAG_SWITCH, NULL, "fail if there is a warning"),
    FLAG("json", FLAG_SWITCH, NULL, "print the scenario as it was read, with every default"),
    {0},
};

static const config_setting_t *subject(const struct settings *settings,
                                       const struct scenario *scenario,
                                       const struct warning *warning)
{
	const config_setting_t *root = settings_root(settings);

	if (warning->key)
		return config_setting_get_member(root, warning->key);
	if (scenario_is_depot(scenario, warning->place))
		return config_setting_get_elem(config_setting_get_member(root, "depots"), warning->place);
	return config_setting_get_elem(config_setting_get_member(root, "nodes"),
	                               warning->place - scenario->depot_count);
}

static int print_warnings(const struct settings *settings, const struct scenario *scenario)
{
	const struct warnings warnings = scenario_warnings(scenario);

	for (int i = 0; i < warnings.count; i++) {
		struct warning *warning = &warnings.items[i];

		settings_blame(settings, subject(settings, scenario, warning), &warning->text);
		cli_warn(&warning->text);
	}
	free(warnings.items);
	return warnings.count;
}

static void print_summary(const struct scenario *scenario, int warning_count)
{
	struct text line = {0};
	double kbytes_per_h = 0;

	for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
		kbytes_per_h += node_kbytes_per_h(&scenario->places[node]);
	scenario_describe(scenario, &line);
	text_printf(&line, ", %s a day; valid", format_size(24 * kbytes_per_h).text);
	if (warning_count)
		text_printf(&line, ", with %d warning%s", warning_count, plural(warning_count));
	print_line(stdout, "%s: %s", scenario->name, text_string(&line));
	text_free(&line);
}

static void print_json(const struct scenario *scenario)
{
	json_t *json = scenario_to_json(scenario);

	json_dumpf(json, stdout, JSON_INDENT(2) | JSON_ENSURE_ASCII);
	putchar('\n');
	json_decref(json);
}

static enum exit_status run(const struct arguments *arguments)
{
	struct error error;
	struct settings *settings = scenario_read_settings(arguments->operands[0], &error);
	struct scenario *scenario = settings ? scenario_from_settings(settings, &error) : NULL;

	if (!scenario) {
		settings_free(settings);
		return cli_fail(&error);
	}

	const int warning_count = print_warnings(settings, scenario);
	if (arguments_has(arguments, "json"))
		print_json(scenario);
	else
		print_summary(scenario, warning_count);
	scenario_free(scenario);
	settings_free(settings);
	return warning_count && arguments_has(arguments, "strict") ? EXIT_FAILED : EXIT_DONE;
}

const struct command command_check = {
    .name = "check",
    .group = GROUP_PLAN,
    .operands = "SCENARIO",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Validate a scenario, and warn of what cannot work",
    .flags = {flags},
    .run = run,
};
