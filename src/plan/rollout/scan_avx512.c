#include "shoal/plan/simd.h"

#if SIMD_X86

#include <immintrin.h>

typedef __m512d lanes;

#define LANES 8
#define LANES_TARGET SIMD_TARGET_AVX512
#define lanes_all _mm512_set1_pd
#define lanes_min _mm512_min_pd
#define lanes_max _mm512_max_pd
#define lanes_least _mm512_reduce_min_pd
#define lanes_most _mm512_reduce_max_pd

LANES_TARGET static inline unsigned lanes_below(lanes a, lanes b)
{
	return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

LANES_TARGET static inline lanes lanes_unless_below(lanes a, lanes b, lanes value, lanes otherwise)
{
	return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), value, otherwise);
}

#include "shoal/plan/rollout/scan_loops.h"

const struct scanner scanner_avx512 = {pick_node, find_onsets};

#endif
