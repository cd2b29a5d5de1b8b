/* The compiler's own vectors of two, which it builds from whatever the processor has. */

#include "shoal/plan/rollout/reward.h"

#include <stdint.h>

typedef double lanes __attribute__((vector_size(16)));
typedef int64_t lane_mask __attribute__((vector_size(16)));

#define LANES 2
#define LANES_TARGET

static inline lanes lanes_all(double x)
{
	return (lanes){x, x};
}

static inline lanes lanes_unless_below(lanes a, lanes b, lanes value, lanes otherwise)
{
	const lane_mask below = (lane_mask)(a < b);

	return (lanes)((below & (lane_mask)otherwise) | (~below & (lane_mask)value));
}

/* Every x86-64 has these, but the compiler does not find them by itself. */
#ifdef __SSE2__
#include <emmintrin.h>

#define lanes_below(a, b) ((unsigned)_mm_movemask_pd(_mm_cmplt_pd(a, b)))
#define lanes_min _mm_min_pd
#define lanes_max _mm_max_pd
#else
static inline unsigned lanes_below(lanes a, lanes b)
{
	return (unsigned)(a[0] < b[0]) | (unsigned)(a[1] < b[1]) << 1;
}

static inline lanes lanes_min(lanes a, lanes b)
{
	return lanes_unless_below(a, b, b, a);
}

static inline lanes lanes_max(lanes a, lanes b)
{
	return lanes_unless_below(b, a, b, a);
}
#endif

static inline double lanes_least(lanes a)
{
	return least(a[0], a[1]);
}

static inline double lanes_most(lanes a)
{
	return most(a[0], a[1]);
}

#include "shoal/plan/rollout/scan_loops.h"

const struct scanner scanner_portable = {pick_node, find_onsets};
