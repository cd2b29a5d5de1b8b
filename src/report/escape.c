#include "shoal/report/escape.h"

#include "shoal/base/memory.h"

#include <jansson.h>
#include <stdarg.h>
#include <string.h>

static void write_markup_text(FILE *stream, const char *text)
{
	struct text safe = {0};

	text_add_safe(&safe, text);
	for (size_t at = 0, size; at < safe.length; at += size) {
		uint32_t code_point = 0;

		size = utf8_next(safe.bytes + at, safe.length - at, &code_point);
		if (code_point == 0xfffe || code_point == 0xffff)
			fprintf(stream, "\\u%04x", code_point);
		else if (code_point == '&')
			fputs("&amp;", stream);
		else if (code_point == '<' || code_point == '>')
			fputs(code_point == '<' ? "&lt;" : "&gt;", stream);
		else if (code_point == '"' || code_point == '\'')
			fprintf(stream, "&#%u;", code_point);
		else
			fwrite(safe.bytes + at, 1, size, stream);
	}
	text_free(&safe);
}

void markup(FILE *stream, const char *format, ...)
{
	va_list values;

	va_start(values, format);
	for (const char *at = format; *at; at++) {
		int precision = 6;

		if (*at != '%') {
			fputc(*at, stream);
			continue;
		}
		if (*++at == '.') {
			precision = at[1] - '0';
			at += 2;
		}
		if (*at == 's')
			write_markup_text(stream, va_arg(values, const char *));
		else if (*at == 'd')
			fprintf(stream, "%d", va_arg(values, int));
		else if (*at == 'f')
			fprintf(stream, "%.*f", precision, va_arg(values, double));
		else if (*at == 'g')
			fprintf(stream, "%.*g", precision, va_arg(values, double));
		else
			fputc(*at, stream);
	}
	va_end(values);
}

char *json_quoted(const char *text)
{
	const size_t size = strlen(text) + 1;
	char *valid = NEW_ARRAY(char, size);
	struct text safe = {0};

	string_copy(valid, size, text);
	text_add_safe(&safe, valid);

	const bool has_controls = strcmp(text_string(&safe), valid) != 0;
	json_t *string = json_string(valid);
	char *quoted = json_dumps(string, JSON_ENCODE_ANY | (has_controls ? JSON_ENSURE_ASCII : 0));
	json_decref(string);
	text_free(&safe);
	free(valid);
	return quoted ? quoted : memory_string("null");
}
