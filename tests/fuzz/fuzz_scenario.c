/* What the pre-reader passes, libconfig must read; and a valid scenario must survive JSON. */

#include "shoal/scenario/file.h"
#include "shoal/scenario/json.h"
#include "shoal/scenario/warnings.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void round_trip(const struct scenario *scenario)
{
	struct error error;
	json_t *json = scenario_to_json(scenario);
	struct scenario *copy = scenario_from_json(json, &error);
	json_t *again = copy ? scenario_to_json(copy) : NULL;

	if (!json_equal(json, again))
		abort();
	json_decref(json);
	json_decref(again);
	scenario_free(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct error error;

	/* An include could name any file on the machine, and the run would not be repeatable. */
	if (memchr(data, '@', size) && (memchr(data, '/', size) || memchr(data, '\\', size)))
		return 0;

	struct scenario *scenario =
	    scenario_read_text((const char *)data, size, "tests/fuzz/corpus/scenario/input", &error);
	if (!scenario && strstr(error.message, ": syntax error") &&
	    !memmem(data, size, "syntax error", 12))
		abort();
	if (scenario) {
		round_trip(scenario);
		free(scenario_warnings(scenario).items);
	}
	scenario_free(scenario);
	return 0;
}
