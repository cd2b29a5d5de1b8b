#include "shoal/plan/simd.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
	CACHE_LINE_BYTES = 64
};

const char *const simd_names[] = {"portable", "avx2", "avx512", NULL};

static enum simd widest_supported(void)
{
#if SIMD_X86
	if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
	    __builtin_cpu_supports("avx512vl"))
		return SIMD_AVX512;
	if (__builtin_cpu_supports("avx2"))
		return SIMD_AVX2;
#endif
	return SIMD_PORTABLE;
}

enum simd simd_choose(void)
{
	const char *wanted = getenv("SHOAL_SIMD");
	const enum simd widest = widest_supported();

	if (!wanted || !*wanted)
		return widest;
	for (enum simd simd = SIMD_PORTABLE; simd_names[simd]; simd++)
		if (strcasecmp(wanted, simd_names[simd]) == 0)
			return simd < widest ? simd : widest;
	return SIMD_PORTABLE;
}

void *simd_zeroed(size_t count, size_t size)
{
	const size_t bytes = (count * size / CACHE_LINE_BYTES + 1) * CACHE_LINE_BYTES;
	void *block = aligned_alloc(CACHE_LINE_BYTES, bytes);

	if (!block) {
		fputs("shoal: out of memory\n", stderr);
		exit(EXIT_FAILURE);
	}
	return memset(block, 0, bytes);
}
