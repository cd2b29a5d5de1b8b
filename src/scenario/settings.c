#include "shoal/scenario/settings.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"

struct settings *settings_new(void)
{
	struct settings *settings = NEW(struct settings);

	config_init(&settings->tree);
	return settings;
}

void settings_free(struct settings *settings)
{
	if (!settings)
		return;
	config_destroy(&settings->tree);
	for (int i = 0; i < settings->origins.path_count; i++)
		free(settings->origins.paths[i]);
	free(settings->origins.paths);
	free(settings->origins.lines);
	free(settings);
}

const config_setting_t *settings_root(const struct settings *settings)
{
	return config_root_setting(&settings->tree);
}

static struct origin origin_of_line(const struct origins *origins, long line)
{
	if (line >= 1 && line <= origins->line_count)
		return origins->lines[line - 1];
	return (struct origin){origins->path_count ? origins->paths[0] : NULL, 0};
}

static void blame(struct origin origin, struct error *error)
{
	if (origin.line)
		error_prefix(error, "%s:%d", origin.path, origin.line);
	else if (origin.path)
		error_prefix(error, "%s", origin.path);
}

struct origin settings_origin(const struct settings *settings, const config_setting_t *setting)
{
	return origin_of_line(&settings->origins, config_setting_source_line(setting));
}

void settings_blame(const struct settings *settings, const config_setting_t *setting,
                    struct error *error)
{
	blame(settings_origin(settings, setting), error);
}

struct settings *settings_read_text(const char *bytes, size_t length, const char *path,
                                    struct error *error)
{
	struct settings *settings = settings_new();
	struct text clean = {0};

	APPEND(settings->origins.paths, settings->origins.path_count, memory_string(path));
	text_add(&clean, bytes, length);
	if (!config_read_string(&settings->tree, text_string(&clean))) {
		error_set(error, "%s:%d: %s", path, config_error_line(&settings->tree),
		          config_error_text(&settings->tree));
		settings_free(settings);
		settings = NULL;
	}
	text_free(&clean);
	return settings;
}

struct settings *settings_read_file(const char *path, struct error *error)
{
	struct text bytes = {0};
	struct settings *settings = NULL;

	if (read_file(path, SETTINGS_MAX_BYTES, &bytes, error))
		settings = settings_read_text(text_string(&bytes), bytes.length, path, error);
	text_free(&bytes);
	return settings;
}
