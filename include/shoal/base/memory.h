#ifndef SHOAL_BASE_MEMORY_H
#define SHOAL_BASE_MEMORY_H

#include <stddef.h>
#include <stdlib.h>

/* These end the process when memory runs out. Every input has a limit, and the journal is safe. */
void *memory_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_clone(const void *block, size_t count, size_t size) __attribute__((returns_nonnull));
char *memory_string(const char *string) __attribute__((returns_nonnull));

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define NEW(type) ((type *)memory_zeroed(1, sizeof(type)))
#define NEW_ARRAY(type, count) ((type *)memory_zeroed((size_t)(count), sizeof(type)))
#define CLONE_ARRAY(array, count) memory_clone(array, (size_t)(count), sizeof *(array))
#define RESIZE_ARRAY(array, count)                                                                 \
	((array) = memory_resize(array, (size_t)(count), sizeof *(array)))

/* Adds an item to a growing array and its count. The capacity is the next power of two, so the
 * array must have been filled by APPEND alone. */
#define APPEND(array, count, ...)                                                                  \
	do {                                                                                           \
		if (((count) & ((count)-1)) == 0)                                                          \
			RESIZE_ARRAY(array, (count) ? 2 * (count) : 1);                                        \
		(array)[count] = __VA_ARGS__;                                                              \
		(count)++;                                                                                 \
	} while (0)

#endif
