#ifndef SHOAL_BASE_RANDOM_H
#define SHOAL_BASE_RANDOM_H

#include <stdint.h>

/* The one generator: SplitMix64, which is the same on every machine. */
struct random {
	uint64_t state;
};

static inline uint64_t random_next(struct random *random)
{
	uint64_t z = random->state += 0x9e3779b97f4a7c15U;
	z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
	z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
	return z ^ (z >> 31);
}

/* A stream that depends on its keys alone, and not on what was drawn before it. */
static inline struct random random_stream(uint64_t seed, uint64_t key, uint64_t subkey)
{
	struct random random = {seed};
	random.state = random_next(&random) ^ key;
	random.state = random_next(&random) ^ subkey;
	random.state = random_next(&random);
	return random;
}

/* In [0, 1). */
static inline double random_unit(struct random *random)
{
	return (double)(random_next(random) >> 11) * 0x1p-53;
}

static inline double random_between(struct random *random, double low, double high)
{
	return low + (high - low) * random_unit(random);
}

/* In [0, count). */
static inline int random_below(struct random *random, int count)
{
	return (int)(((random_next(random) >> 32) * (uint64_t)count) >> 32);
}

#endif
