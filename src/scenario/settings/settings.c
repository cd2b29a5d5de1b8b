#include "shoal/scenario/settings.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/scenario/settings/prereader.h"

#include <string.h>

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

void origin_blame(struct origin origin, struct error *error)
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
	origin_blame(settings_origin(settings, setting), error);
}

static bool parse(struct settings *settings, const struct text *clean, struct error *error)
{
	if (config_read_string(&settings->tree, text_string(clean)))
		return true;
	error_set(error, "%s", config_error_text(&settings->tree));
	origin_blame(origin_of_line(&settings->origins, config_error_line(&settings->tree)), error);
	return false;
}

struct settings *settings_read_text(const char *bytes, size_t length, const char *path,
                                    struct error *error)
{
	struct settings *settings = settings_new();
	struct text clean = {0};

	if (!preread(bytes, length, path, &clean, &settings->origins, error) ||
	    !parse(settings, &clean, error)) {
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

static bool is_printable(const char *character, size_t size)
{
	char string[8] = "";
	struct text safe = {0};

	if (size == 1)
		return *character >= ' ' && *character <= '~';
	memcpy(string, character, size);
	text_add_safe(&safe, string);

	const bool unchanged = safe.length == size;
	text_free(&safe);
	return unchanged;
}

void settings_add_quoted(struct text *text, const char *string)
{
	text_add_string(text, "\"");
	for (size_t left = strlen(string); left > 0;) {
		uint32_t code_point = 0;
		const size_t valid = utf8_next(string, left, &code_point), size = valid ? valid : 1;

		if (code_point == '"' || code_point == '\\')
			text_add_string(text, "\\");
		if (valid && is_printable(string, size))
			text_add(text, string, size);
		else
			for (size_t i = 0; i < size; i++)
				text_printf(text, "\\x%02x", (unsigned char)string[i]);
		string += size;
		left -= size;
	}
	text_add_string(text, "\"");
}
