#ifndef SHOAL_PLAN_SIMD_H
#define SHOAL_PLAN_SIMD_H

#include <stddef.h>

/* The vector instructions that planners may use. Every set must give the same bits. */
enum simd {
	SIMD_PORTABLE,
	SIMD_AVX2,
	SIMD_AVX512,
};

extern const char *const simd_names[];

/* The widest set that this processor has, or a narrower one if SHOAL_SIMD names it. Any other
 * word there means the portable code. A policy asks once, when it is made. */
enum simd simd_choose(void);

/* Zeroed memory that begins on a cache line and shares none. Release it with free(). */
void *simd_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));

/* These go before a function that is called only if simd_choose() allows it. */
#if defined(__x86_64__)
#define SIMD_X86 1
#define SIMD_TARGET_AVX2 __attribute__((target("avx2")))
#define SIMD_TARGET_AVX512 __attribute__((target("avx512f,avx512dq,avx512vl")))
#else
#define SIMD_X86 0
#define SIMD_TARGET_AVX2
#define SIMD_TARGET_AVX512
#endif

#endif
