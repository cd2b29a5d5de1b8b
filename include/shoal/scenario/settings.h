#ifndef SHOAL_SCENARIO_SETTINGS_H
#define SHOAL_SCENARIO_SETTINGS_H

#include "shoal/base/text.h"

#include <libconfig.h>
#include <stddef.h>

/* Any libconfig file, read as people type and save it. In the tree that results, keys are in lower
 * case, every number is a CONFIG_TYPE_FLOAT, every [array] is a list and strings are UTF-8. */

enum {
	SETTINGS_MAX_BYTES = 16 << 20, /* included files count too */
	SETTINGS_MAX_VALUES = 250000,
	SETTINGS_MAX_GROUP_KEYS = 200,
	SETTINGS_MAX_KEY_BYTES = 64,
	SETTINGS_MAX_STRING_BYTES = 4096,
	SETTINGS_MAX_NESTING = 16,
	SETTINGS_MAX_INCLUDES = 1000,
	SETTINGS_MAX_INCLUDE_DEPTH = 10,
};

struct origin {
	const char *path;
	int line;
};

/* Puts "FILE:LINE: " before the error's message. */
void origin_blame(struct origin origin, struct error *error);

/* Where each line that libconfig saw came from. */
struct origins {
	char **paths;
	struct origin *lines;
	int path_count, line_count;
};

struct settings {
	config_t tree;
	struct origins origins;
};

/* NULL on failure. With text, `path` is for messages and says where included files are. */
struct settings *settings_read_file(const char *path, struct error *error);
struct settings *settings_read_text(const char *bytes, size_t length, const char *path,
                                    struct error *error);

/* An empty tree, for a caller to fill. */
struct settings *settings_new(void);
void settings_free(struct settings *settings);

const config_setting_t *settings_root(const struct settings *settings);

/* The line is 0, and the path may be NULL, for a setting that stands on no line. */
struct origin settings_origin(const struct settings *settings, const config_setting_t *setting);

void settings_blame(const struct settings *settings, const config_setting_t *setting,
                    struct error *error);

#define SETTINGS_FAIL(settings, setting, error, ...)                                               \
	(error_set(error, __VA_ARGS__), settings_blame(settings, setting, error), false)

/* Adds a string as libconfig spells it: in quotes, with no character that a terminal obeys. */
void settings_add_quoted(struct text *text, const char *string);

#endif
