#ifndef SHOAL_SCENARIO_FILE_H
#define SHOAL_SCENARIO_FILE_H

#include "shoal/base/error.h"
#include "shoal/model/scenario.h"
#include "shoal/scenario/settings.h"

#include <stddef.h>

/* Each gives a whole, valid, indexed scenario, or NULL. */
struct scenario *scenario_read_file(const char *path, struct error *error);

/* `path` is for messages, and says where included files are. */
struct scenario *scenario_read_text(const char *bytes, size_t length, const char *path,
                                    struct error *error);

struct scenario *scenario_from_settings(const struct settings *settings, struct error *error);

struct scenario *scenario_demo(void);

#endif
