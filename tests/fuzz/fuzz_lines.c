/* A bridge's lines, into a mission that keeps giving orders. */

#include "shoal/model/present.h"
#include "support/gateway.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *bytes = (const char *)data;
	struct shore shore;

	shore_init(&shore, LINK_LINES);
	shore.scenario->frame = size % 4 == 3 ? FRAME_WGS84 : FRAME_PLANAR;
	shore.unix_s = 1000;

	struct dialogue *dialogue = gateway_open(&shore);
	for (size_t at = 0, length; at < size; at += length) {
		const char *end = memchr(bytes + at, '\n', size - at);

		length = end ? (size_t)(end - bytes) + 1 - at : size - at;
		dialogue_hear(dialogue, bytes + at, length);
		shore_pass(&shore, length == 1 ? 600 : 3);
		shore_decide(&shore);
	}
	if (!isfinite(present_totals(&shore.belief, shore.now_h).generated_kbytes))
		abort();
	shore_free(&shore);
	return 0;
}
