#include "shoal/base/decode.h"

#include "shoal/base/memory.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <strings.h>

enum {
	REPLACEMENT = 0xfffd,
	DOS_END_OF_FILE = 0x1a,
	SAMPLE_BYTES = 512,
};

struct encoding {
	const char *name; /* NULL for UTF-8 */
	size_t unit_bytes;
	const char *mark;
	size_t mark_bytes;
};

static struct encoding detect(const char *bytes, size_t length, const char *stated)
{
	static const struct encoding marked[] = {
	    {NULL, 1, "\xef\xbb\xbf", 3},       {"UTF-32LE", 4, "\xff\xfe\0\0", 4},
	    {"UTF-32BE", 4, "\0\0\xfe\xff", 4}, {"UTF-16LE", 2, "\xff\xfe", 2},
	    {"UTF-16BE", 2, "\xfe\xff", 2},
	};
	size_t zeros[2] = {0, 0};

	for (int i = 0; i < COUNT_OF(marked); i++)
		if (length >= marked[i].mark_bytes &&
		    memcmp(bytes, marked[i].mark, marked[i].mark_bytes) == 0)
			return marked[i];

	/* Without a mark, UTF-16 shows as a zero beside most characters, always on the same side. */
	const size_t sample = length < SAMPLE_BYTES ? length : SAMPLE_BYTES;
	for (size_t i = 0; i < sample; i++)
		zeros[i % 2] += bytes[i] == '\0';
	for (int side = 0; side < 2; side++)
		if (zeros[side] > 1 + sample / 4 && zeros[!side] < 1 + sample / 32)
			return (struct encoding){.name = side ? "UTF-16LE" : "UTF-16BE", .unit_bytes = 2};

	const bool is_utf8 =
	    !stated || strcasecmp(stated, "UTF-8") == 0 || strcasecmp(stated, "UTF8") == 0;
	return (struct encoding){.name = is_utf8 ? NULL : stated, .unit_bytes = 1};
}

/* What cannot be converted becomes U+FFFD. False if iconv does not know the encoding. */
static bool convert(struct encoding encoding, const char *bytes, size_t length, struct text *utf8)
{
	/* iconv() only reads its input, but takes no const. */
	union {
		const char *given;
		char *readable;
	} input = {bytes};
	iconv_t converter = iconv_open("UTF-8", encoding.name);

	if ((intptr_t)converter == -1)
		return false;
	while (length > 0) {
		char block[4096], *end = block;
		size_t room = sizeof block;
		const size_t result = iconv(converter, &input.readable, &length, &end, &room);
		const bool stuck = result == (size_t)-1 && errno != E2BIG;

		text_add(utf8, block, end - block);
		if (stuck) {
			const size_t skipped = length < encoding.unit_bytes ? length : encoding.unit_bytes;

			text_add_code_point(utf8, REPLACEMENT);
			input.given += skipped;
			length -= skipped;
		}
	}
	iconv_close(converter);
	return true;
}

/* One byte at a time, since a file may hold both: iconv would have to start afresh for each. */
static uint32_t from_windows_1252(unsigned char byte)
{
	static const uint16_t unlike_latin_1[] = {
	    0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
	    0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
	    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
	};

	return byte >= 0x80 && byte < 0xa0 ? unlike_latin_1[byte - 0x80] : byte;
}

size_t decode_loose_utf8(const char *bytes, size_t length, struct text *utf8)
{
	size_t copied = 0, first_guess = length;

	for (size_t at = 0; at < length;) {
		const unsigned char byte = (unsigned char)bytes[at];
		uint32_t code_point;
		const size_t size = byte < 0x80 ? 1 : utf8_next(bytes + at, length - at, &code_point);

		if (size == 0) {
			text_add(utf8, bytes + copied, at - copied);
			text_add_code_point(utf8, from_windows_1252(byte));
			first_guess = first_guess < at ? first_guess : at;
			copied = at + 1;
		}
		at += size ? size : 1;
	}
	text_add(utf8, bytes + copied, length - copied);
	return first_guess;
}

/* CR CR LF is what writing CR LF in text mode gives on Windows. */
static size_t line_end_bytes(const char *at)
{
	return at[0] != '\r' ? 0 : at[1] == '\n' ? 2 : at[1] == '\r' && at[2] == '\n' ? 3 : 1;
}

static int line_at(const struct text *text, size_t offset)
{
	int line = 1;

	for (size_t at = 0; at < offset; at++)
		line += text->bytes[at] == '\n' || line_end_bytes(text->bytes + at) == 1;
	return line;
}

static void mend_line_ends(struct text *text)
{
	size_t kept = 0;

	for (size_t at = 0; at < text->length; kept++) {
		const size_t size = line_end_bytes(text->bytes + at);

		text->bytes[kept] = text->bytes[at];
		if (size)
			text->bytes[kept] = '\n';
		at += size ? size : 1;
	}
	text_truncate(text, kept - (kept > 0 && text->bytes[kept - 1] == DOS_END_OF_FILE));
}

bool decode_text(const char *bytes, size_t length, const char *path, struct decoding *decoding,
                 struct text *utf8, struct error *error)
{
	struct encoding encoding = detect(bytes, length, decoding->encoding);

	bytes += encoding.mark_bytes;
	length -= encoding.mark_bytes;
	text_add(utf8, "", 0);
	decoding->guessed_line = 0;
	if (!encoding.name) {
		const size_t first_guess = decode_loose_utf8(bytes, length, utf8);

		if (first_guess < length)
			decoding->guessed_line = line_at(utf8, first_guess);
	} else if (!convert(encoding, bytes, length, utf8)) {
		return FAIL(error, "%s: unknown encoding \"%.64s\"; `iconv -l` lists the known ones", path,
		            encoding.name);
	}
	if (strlen(utf8->bytes) < utf8->length)
		return FAIL(error, "%s:%d: a NUL byte, which has no place in text; remove it", path,
		            line_at(utf8, strlen(utf8->bytes)));
	mend_line_ends(utf8);
	return true;
}

bool code_point_is_space(uint32_t code_point)
{
	if (code_point < 0x80)
		return code_point == ' ' || (code_point >= '\t' && code_point <= '\r');
	return code_point == 0xa0 || (code_point >= 0x2000 && code_point <= 0x200b) ||
	       code_point == 0x200e || code_point == 0x200f || code_point == 0x202f ||
	       code_point == 0x205f || code_point == 0x2060 || code_point == 0x3000 ||
	       code_point == 0xfeff;
}

bool code_point_is_double_quote(uint32_t code_point)
{
	return code_point == '"' || (code_point >= 0x201c && code_point <= 0x201f) ||
	       code_point == 0xab || code_point == 0xbb || code_point == 0x2033;
}

bool code_point_is_minus(uint32_t code_point)
{
	return code_point == '-' || (code_point >= 0x2010 && code_point <= 0x2014) ||
	       code_point == 0x2212;
}
