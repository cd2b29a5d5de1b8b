#include "shoal/plan/simd.h"

#if SIMD_X86

#include <immintrin.h>

typedef __m256d lanes;

#define LANES 4
#define LANES_TARGET SIMD_TARGET_AVX2
#define lanes_all _mm256_set1_pd
#define lanes_min _mm256_min_pd
#define lanes_max _mm256_max_pd

LANES_TARGET static inline unsigned lanes_below(lanes a, lanes b)
{
	return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

LANES_TARGET static inline lanes lanes_unless_below(lanes a, lanes b, lanes value, lanes otherwise)
{
	return _mm256_blendv_pd(value, otherwise, _mm256_cmp_pd(a, b, _CMP_LT_OQ));
}

LANES_TARGET static inline double lanes_least(lanes a)
{
	const __m128d pair = _mm_min_pd(_mm256_castpd256_pd128(a), _mm256_extractf128_pd(a, 1));

	return pair[0] < pair[1] ? pair[0] : pair[1];
}

LANES_TARGET static inline double lanes_most(lanes a)
{
	return -lanes_least(-a);
}

#include "shoal/plan/rollout/scan_loops.h"

const struct scanner scanner_avx2 = {pick_node, find_onsets};

#endif
