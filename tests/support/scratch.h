#ifndef TESTS_SUPPORT_SCRATCH_H
#define TESTS_SUPPORT_SCRATCH_H

#include <stddef.h>

/* Temporary folders. The suite calls these three for a test; a benchmark calls them itself.
 * A simulated mission ends when its journal is removed, so closing leaves none behind. */
void scratch_open(void);
void scratch_next(void); /* moves on to an empty folder, and makes it HOME */
void scratch_close(void);

struct path {
	char text[1024];
};

struct path scratch_path(const char *name);
struct path scratch_write(const char *name, const char *text);
struct path scratch_write_bytes(const char *name, const char *bytes, size_t length);

#endif
