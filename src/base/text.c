#include "shoal/base/text.h"

#include "shoal/base/memory.h"

#include <stdarg.h>
#include <string.h>

static void reserve(struct text *text, size_t more)
{
	if (text->bytes && text->length + more < text->capacity)
		return;
	text->capacity = 2 * text->length + more + 32;
	RESIZE_ARRAY(text->bytes, text->capacity);
}

void text_add(struct text *text, const char *bytes, size_t length)
{
	reserve(text, length);
	if (length)
		memcpy(text->bytes + text->length, bytes, length);
	text->length += length;
	text->bytes[text->length] = '\0';
}

void text_add_string(struct text *text, const char *string)
{
	text_add(text, string, strlen(string));
}

void text_add_code_point(struct text *text, uint32_t code_point)
{
	static const uint32_t lead[] = {0x00, 0xc0, 0xe0, 0xf0};
	const int tail = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
	char bytes[4];

	for (int i = tail; i > 0; i--, code_point >>= 6)
		bytes[i] = (char)(0x80 | (code_point & 0x3f));
	bytes[0] = (char)(lead[tail] | code_point);
	text_add(text, bytes, tail + 1);
}

static PRINTF_LIKE(2, 0) void add_formatted(struct text *text, const char *format,
                                            va_list arguments)
{
	va_list again;

	reserve(text, 0);
	va_copy(again, arguments);
	const size_t room = text->capacity - text->length;
	const int length = vsnprintf(text->bytes + text->length, room, format, arguments);
	if (length > 0 && (size_t)length >= room) {
		reserve(text, length);
		vsnprintf(text->bytes + text->length, length + 1, format, again);
	}
	va_end(again);
	text->length += length > 0 ? length : 0;
	text->bytes[text->length] = '\0';
}

void text_printf(struct text *text, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	add_formatted(text, format, arguments);
	va_end(arguments);
}

void text_truncate(struct text *text, size_t length)
{
	if (length < text->length) {
		text->length = length;
		text->bytes[length] = '\0';
	}
}

void text_drop_front(struct text *text, size_t length)
{
	if (length == 0)
		return;
	text->length -= length;
	memmove(text->bytes, text->bytes + length, text->length + 1);
}

const char *text_string(const struct text *text)
{
	return text->bytes ? text->bytes : "";
}

void text_free(struct text *text)
{
	free(text->bytes);
	*text = (struct text){0};
}

size_t utf8_next(const char *bytes, size_t length, uint32_t *code_point)
{
	static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};

	if (length == 0)
		return 0;
	const unsigned char lead = (unsigned char)bytes[0];
	const size_t size = lead < 0x80 ? 1 : lead < 0xc0 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
	if (size == 0 || size > length || lead > 0xf4)
		return 0;

	uint32_t value = size == 1 ? lead : lead & (0xffU >> (size + 1));
	for (size_t i = 1; i < size; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		value = value << 6 | (bytes[i] & 0x3f);
	}
	if (value < least[size] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
		return 0;
	*code_point = value;
	return size;
}

static bool is_control(uint32_t code_point)
{
	const bool reorders_text = (code_point >= 0x2028 && code_point <= 0x202e) ||
	                           (code_point >= 0x2066 && code_point <= 0x2069);

	return code_point < 0x20 || (code_point >= 0x7f && code_point < 0xa0) || reorders_text;
}

void text_add_safe(struct text *text, const char *string)
{
	for (size_t left = strlen(string); left > 0;) {
		uint32_t code_point = 0;
		size_t size = utf8_next(string, left, &code_point);

		if (size == 0) {
			text_printf(text, "\\x%02x", (unsigned char)*string);
			size = 1;
		} else if (is_control(code_point)) {
			text_printf(text, code_point < 0x80 ? "\\x%02x" : "\\u%04x", code_point);
		} else {
			text_add(text, string, size);
		}
		string += size;
		left -= size;
	}
}

void print_line(FILE *stream, const char *format, ...)
{
	struct text raw = {0}, safe = {0};
	va_list arguments;

	va_start(arguments, format);
	add_formatted(&raw, format, arguments);
	va_end(arguments);
	text_add_safe(&safe, text_string(&raw));
	fprintf(stream, "%s\n", text_string(&safe));
	text_free(&raw);
	text_free(&safe);
}

void string_copy(char *to, size_t size, const char *from)
{
	const size_t length = strnlen(from, size + 3);
	size_t at = 0;

	while (at < length) {
		uint32_t code_point;
		const size_t valid = utf8_next(from + at, length - at, &code_point);

		if (at + (valid ? valid : 1) >= size)
			break;
		if (valid) {
			memmove(to + at, from + at, valid);
			at += valid;
		} else {
			to[at++] = '?';
		}
	}
	to[at] = '\0';
}

void string_format(char *to, size_t size, const char *format, ...)
{
	struct text text = {0};
	va_list arguments;

	va_start(arguments, format);
	add_formatted(&text, format, arguments);
	va_end(arguments);
	string_copy(to, size, text_string(&text));
	text_free(&text);
}
