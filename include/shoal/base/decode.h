#ifndef SHOAL_BASE_DECODE_H
#define SHOAL_BASE_DECODE_H

#include "shoal/base/text.h"

/* Text as people save it, made into UTF-8 with no byte-order mark and with "\n" for line ends. */

struct decoding {
	const char *encoding; /* as iconv names it; NULL to tell from the bytes, and a mark wins */
	int guessed_line;     /* the first that was not UTF-8 and was read as Windows-1252, or 0 */
};

/* Adds the text to `utf8`, which must be empty. Refuses a NUL. `path` is for messages. */
bool decode_text(const char *bytes, size_t length, const char *path, struct decoding *decoding,
                 struct text *utf8, struct error *error);

/* Copies what is valid UTF-8, and reads each other byte as Windows-1252. Returns where the first
 * such byte was, or `length`. */
size_t decode_loose_utf8(const char *bytes, size_t length, struct text *utf8);

/* Word processors and web pages put these in place of a space, a quote and a minus. */
bool code_point_is_space(uint32_t code_point);
bool code_point_is_double_quote(uint32_t code_point);
bool code_point_is_minus(uint32_t code_point);

#endif
