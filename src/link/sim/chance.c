#include "shoal/link/sim/chance.h"

#include "shoal/base/units.h"

#include <math.h>
#include <string.h>

struct random chance_stream(const struct sea *sea, enum chance chance, int subject, double at_h)
{
	uint64_t when;

	memcpy(&when, &at_h, sizeof when);
	return random_stream((uint64_t)sea->seed, (uint64_t)chance << 32 | (uint32_t)subject, when);
}

double chance_factor(const struct sea *sea, enum chance chance, int subject, double at_h)
{
	const bool leg = chance == CHANCE_TRAVEL || chance == CHANCE_ENERGY;
	const double pct = !leg                      ? sea->reading_noise_pct
	                   : chance == CHANCE_TRAVEL ? sea->travel_noise_pct
	                                             : sea->energy_noise_pct;
	/* A vehicle meets the same current wherever it sets out for in that hour. */
	struct random random = chance_stream(sea, chance, subject, leg ? floor(at_h) : at_h);

	return 1 + random_between(&random, -pct, pct) / 100;
}

double chance_gap_h(struct random *random, double mean_h)
{
	/* Whole seconds, because the last bits of libm's logarithm vary with the processor. */
	const double seconds = round(-log(1 - random_unit(random)) * mean_h * SECONDS_PER_H);

	return fmax(seconds, 1) / SECONDS_PER_H;
}
