#ifndef SHOAL_CONSOLE_PREFERENCES_H
#define SHOAL_CONSOLE_PREFERENCES_H

#include "shoal/console/action.h"
#include "shoal/console/style.h"

/* A user's choices. See shoalrc(5). */
struct preferences {
	bool ascii, utc, bell;
	double frames_per_s; /* while the clock runs; 0 lets the console choose */
	struct palette palette;
	struct keymap keymap;
};

extern const char *const preference_names[];

/* With NULL for `path` it reads the user's own file, which need not exist. */
bool preferences_read(struct preferences *preferences, const char *path, struct error *error);

#endif
