/* Whatever list is read, the scenario that is written from it must be valid. */

#include "shoal/scenario/draft.h"
#include "shoal/scenario/file.h"

#include <math.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void draft_and_read_back(const struct stations *stations, int vehicle_count)
{
	struct draft draft = {
	    .given = {.name = "site",
	              .vehicle = {.speed_mps = NAN,
	                          .endurance_h = NAN,
	                          .recharge_h = NAN,
	                          .storage_kbytes = NAN,
	                          .reserve_pct = NAN},
	              .node = {.buffer_kbytes = NAN, .rate_bps = NAN, .revisit_h = NAN},
	              .vehicle_count = vehicle_count},
	};
	struct text file = {0};
	struct error error;

	if (draft_build(&draft, stations, &error)) {
		draft_write(&draft, "list", &stations->notes, &file);

		struct scenario *scenario = scenario_read_text(file.bytes, file.length, "site", &error);
		if (!scenario) {
			print_line(stderr, "%s", error.message);
			abort();
		}
		scenario_free(scenario);
	}
	text_free(&file);
	draft_free(&draft);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct station_choices choices = {.skip_bad_rows = size % 2};
	struct stations stations = {0};
	struct error error;

	if (stations_read((const char *)data, size, "list", &choices, &stations, &error))
		draft_and_read_back(&stations, (int)(size % 3));
	stations_free(&stations);
	return 0;
}
