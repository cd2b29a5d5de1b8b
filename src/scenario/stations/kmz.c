/* Google Earth saves KML inside a zip archive. The offsets are those of PKWARE's APPNOTE. */

#include "shoal/scenario/stations/formats.h"

#include <string.h>
#include <strings.h>
#define ZLIB_CONST
#include <zlib.h>

enum {
	END_BYTES = 22,
	END_DIRECTORY_AT = 16,

	ENTRY_BYTES = 46,
	ENTRY_METHOD_AT = 10,
	ENTRY_CRC_AT = 16,
	ENTRY_PACKED_AT = 20,
	ENTRY_LENGTHS_AT = 28, /* of its name, its extra field and its comment */
	ENTRY_HEADER_AT = 42,

	HEADER_BYTES = 30,
	HEADER_LENGTHS_AT = 26, /* of its name and its extra field */

	METHOD_STORED = 0,
};

struct archive {
	const char *bytes;
	size_t length;
};

/* Past the end, an archive reads as zeros. */
static size_t field(struct archive zip, size_t at, int size)
{
	size_t value = 0;

	for (int i = size - 1; i >= 0 && at + size <= zip.length; i--)
		value = value << 8 | (unsigned char)zip.bytes[at + i];
	return value;
}

static bool has_signature(struct archive zip, size_t at, size_t size, const char *signature)
{
	return at + size <= zip.length && memcmp(zip.bytes + at, signature, 4) == 0;
}

/* The directory's entry for the first KML file, or 0. */
static size_t find_kml(struct archive zip)
{
	size_t end = zip.length;

	while (end > 0 && !has_signature(zip, end, END_BYTES, "PK\5\6"))
		end--;
	for (size_t at = field(zip, end + END_DIRECTORY_AT, 4);
	     has_signature(zip, at, ENTRY_BYTES, "PK\1\2");) {
		const size_t name_end = at + ENTRY_BYTES + field(zip, at + ENTRY_LENGTHS_AT, 2);

		if (name_end <= zip.length && strncasecmp(zip.bytes + name_end - 4, ".kml", 4) == 0)
			return at;
		at = name_end + field(zip, at + ENTRY_LENGTHS_AT + 2, 2) +
		     field(zip, at + ENTRY_LENGTHS_AT + 4, 2);
	}
	return 0;
}

static void inflate_to_limit(const char *bytes, size_t length, struct text *text)
{
	z_stream stream = {.next_in = (const Bytef *)bytes, .avail_in = (uInt)length};

	for (int status = inflateInit2(&stream, -MAX_WBITS);
	     status == Z_OK && text->length <= STATIONS_MAX_BYTES;) {
		char block[16384];

		stream.next_out = (Bytef *)block;
		stream.avail_out = sizeof block;
		status = inflate(&stream, Z_NO_FLUSH);
		text_add(text, block, sizeof block - stream.avail_out);
	}
	inflateEnd(&stream);
}

bool kmz_unpack(const char *bytes, size_t length, struct text *kml, struct error *error)
{
	const struct archive zip = {bytes, length};
	const size_t entry = find_kml(zip);

	if (entry == 0)
		return FAIL(error, "this is a workbook or a zip archive with no KML; save the list as CSV");

	const size_t header = field(zip, entry + ENTRY_HEADER_AT, 4);
	const size_t packed = field(zip, entry + ENTRY_PACKED_AT, 4);
	const size_t start = header + HEADER_BYTES + field(zip, header + HEADER_LENGTHS_AT, 2) +
	                     field(zip, header + HEADER_LENGTHS_AT + 2, 2);
	if (start + packed > length)
		return FAIL(error, "the KMZ archive is cut short; save it again");
	if (field(zip, entry + ENTRY_METHOD_AT, 2) == METHOD_STORED)
		text_add(kml, bytes + start, packed);
	else
		inflate_to_limit(bytes + start, packed, kml);
	if (kml->length > STATIONS_MAX_BYTES)
		return FAIL(error, "unpacked, it is larger than the limit of %d MiB",
		            STATIONS_MAX_BYTES >> 20);
	return crc32_z(0, (const Bytef *)text_string(kml), kml->length) ==
	           field(zip, entry + ENTRY_CRC_AT, 4) ||
	       FAIL(error, "the KMZ archive is damaged; save it again, or as KML");
}
