#ifndef SHOAL_BASE_TEXT_H
#define SHOAL_BASE_TEXT_H

#include "shoal/base/error.h"

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* A growing string. Zero is empty; once anything is added, `bytes` ends in a NUL. */
struct text {
	char *bytes;
	size_t length, capacity;
};

void text_add(struct text *text, const char *bytes, size_t length);
void text_add_string(struct text *text, const char *string);
void text_add_code_point(struct text *text, uint32_t code_point);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_truncate(struct text *text, size_t length);
void text_drop_front(struct text *text, size_t length);
const char *text_string(const struct text *text);
void text_free(struct text *text);

/* The length of the UTF-8 character at `bytes`, or 0 if there is no valid one. */
size_t utf8_next(const char *bytes, size_t length, uint32_t *code_point);

/* Adds a user's text with controls and broken UTF-8 spelt out, so that no terminal obeys it. */
void text_add_safe(struct text *text, const char *string);

/* Prints one line, made safe as above, and its newline. */
void print_line(FILE *stream, const char *format, ...) PRINTF_LIKE(2, 3);

/* Both cut between characters, and leave valid UTF-8 whatever they are given. */
void string_copy(char *to, size_t size, const char *from);
void string_format(char *to, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
#define STRING_COPY(array, from) string_copy(array, sizeof(array), from)
#define STRING_FORMAT(array, ...) string_format(array, sizeof(array), __VA_ARGS__)

#endif
