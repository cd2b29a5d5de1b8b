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

/* The two halves of scenario_read_file(), for a caller that needs line numbers afterwards. */
struct settings *scenario_read_settings(const char *path, struct error *error);
struct scenario *scenario_from_settings(const struct settings *settings, struct error *error);

struct scenario *scenario_demo(void);

/* The file's name without its folder and its ending. */
void scenario_name_after(const char *path, char name[static NAME_SIZE]);

/* Adds "25 nodes, 3 depots, 4 vehicles". */
void scenario_describe(const struct scenario *scenario, struct text *text);

#endif
