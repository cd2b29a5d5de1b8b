#include "shoal/base/memory.h"

#include <stdio.h>
#include <string.h>

static void *or_exit(void *block)
{
	if (!block) {
		fputs("shoal: out of memory\n", stderr);
		exit(EXIT_FAILURE);
	}
	return block;
}

void *memory_zeroed(size_t count, size_t size)
{
	return or_exit(calloc(count ? count : 1, size));
}

void *memory_resize(void *block, size_t count, size_t size)
{
	return or_exit(reallocarray(block, count ? count : 1, size));
}

void *memory_clone(const void *block, size_t count, size_t size)
{
	void *clone = memory_resize(NULL, count, size);

	return count ? memcpy(clone, block, count * size) : clone;
}

char *memory_string(const char *string)
{
	return memory_clone(string, strlen(string) + 1, 1);
}
