#ifndef SHOAL_SCENARIO_SETTINGS_PREREADER_H
#define SHOAL_SCENARIO_SETTINGS_PREREADER_H

#include "shoal/base/text.h"
#include "shoal/scenario/settings.h"

/* Libconfig 1.5 wraps large numbers, drops what follows an open quote or comment, exits on some
 * includes and says only "syntax error". The pre-reader refuses each mistake by its cause, and
 * writes the rest in the one form that the library reads faithfully. */
bool preread(const char *bytes, size_t length, const char *path, struct text *clean,
             struct origins *origins, struct error *error);

#endif
