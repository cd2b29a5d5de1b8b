#include "shoal/plan/fleet/ledger.h"

/* The share of the price that an hour of the margin has risen to by the deadline. */
#define CAUTION 0.07F

#define KERNEL static inline __attribute__((always_inline))

/* The priced hours up to a time, which is `past_h` after the deadline. */
KERNEL float priced_h(float past_h, float margin_h, float curve)
{
	const float over_h = past_h > 0 ? past_h : 0;
	const float into_h = past_h - over_h + margin_h;
	const float near_h = into_h > 0 ? into_h : 0;

	return (1 + CAUTION) * over_h + curve * near_h * near_h;
}

/* Counts the hours up to a time, each by its weight. */
KERNEL float weighted_h(struct fading fading, float at_h)
{
	const float within_h = at_h < fading.horizon_h ? at_h : fading.horizon_h;

	return at_h - fading.per_h * within_h * (at_h - within_h / 2);
}

KERNEL float priced_between(struct fading fading, float deadline_h, float margin_h, float from_h,
                            float to_h)
{
	const float zero_h = weighted_h(fading, deadline_h);
	const float width_h = margin_h * fading_weight(fading, deadline_h);
	const float curve = CAUTION / 2 / width_h;

	return priced_h(weighted_h(fading, to_h) - zero_h, width_h, curve) -
	       priced_h(weighted_h(fading, from_h) - zero_h, width_h, curve);
}

KERNEL float line_change(const struct ledger *ledger, const struct deadline_columns *deadline,
                         int line)
{
	const float at_h = ledger->at_h[line], end_h = ledger->end_h[line];
	const float margin_h = deadline->margin_h[line];

	return deadline->price[line] *
	       (priced_between(ledger->fading, deadline->new_h[line], margin_h, at_h, end_h) -
	        priced_between(ledger->fading, deadline->old_h[line], margin_h, at_h, end_h));
}

/* The compiler makes vectors of these loops. They fix the order of the sum, so that vectors of any
 * width give the same bits. */
KERNEL double price_lines(const struct ledger *ledger)
{
	float changes[LEDGER_LINES];
	double halves[LEDGER_LINES / 2], quarters[LEDGER_LINES / 4];

	for (int line = 0; line < LEDGER_LINES; line++)
		changes[line] =
		    line_change(ledger, &ledger->full, line) + line_change(ledger, &ledger->due, line);
	for (int line = 0; line < LEDGER_LINES; line++)
		changes[line] = line < ledger->count ? changes[line] : 0;
	for (int i = 0; i < LEDGER_LINES / 2; i++)
		halves[i] = (double)changes[i] + changes[i + LEDGER_LINES / 2];
	for (int i = 0; i < LEDGER_LINES / 4; i++)
		quarters[i] = halves[i] + halves[i + LEDGER_LINES / 4];
	return (quarters[0] + quarters[2]) + (quarters[1] + quarters[3]);
}

SIMD_TARGET_AVX512 static double price_lines_avx512(const struct ledger *ledger)
{
	return price_lines(ledger);
}

SIMD_TARGET_AVX2 static double price_lines_avx2(const struct ledger *ledger)
{
	return price_lines(ledger);
}

double ledger_settle(struct ledger *ledger)
{
	if (ledger->count == 0)
		return 0;

	const double change = ledger->simd == SIMD_AVX512 ? price_lines_avx512(ledger)
	                      : ledger->simd == SIMD_AVX2 ? price_lines_avx2(ledger)
	                                                  : price_lines(ledger);
	ledger->count = 0;
	return change;
}

double ledger_neglect(struct fading fading, struct deadline_terms terms, float deadline_h)
{
	return terms.price * priced_between(fading, deadline_h, terms.margin_h, 0, fading.horizon_h);
}
