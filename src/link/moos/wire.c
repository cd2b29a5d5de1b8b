#include "shoal/link/moos/wire.h"

#include "shoal/base/units.h"

#include <ctype.h>
#include <endian.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum {
	PACKET_HEAD_BYTES = 9,
	EMPTY_MESSAGE_BYTES = 54,
};

const char moos_greeting[MOOS_GREETING_BYTES] = "ELKS CAN'T DANCE 2/8/10";

struct slice slice_of(const char *string)
{
	return (struct slice){string, strlen(string)};
}

bool slice_is(struct slice slice, const char *string)
{
	return slice.length == strlen(string) &&
	       (slice.length == 0 || memcmp(slice.bytes, string, slice.length) == 0);
}

void slice_copy(char *to, size_t size, struct slice slice)
{
	string_format(to, size, "%.*s", (int)(slice.length < size + 4 ? slice.length : size + 4),
	              slice.length ? slice.bytes : "");
}

struct moos_message moos_message_new(enum moos_type type, enum moos_data data, const char *key,
                                     double time)
{
	return (struct moos_message){
	    MOOS_NO_ID, type, data, .key = slice_of(key), .time = time, .value = -1, .value2 = -1,
	};
}

static void put_int(struct text *out, size_t value)
{
	const uint32_t little = htole32((uint32_t)value);

	text_add(out, (const char *)&little, sizeof little);
}

static void put_double(struct text *out, double value)
{
	uint64_t bits;

	memcpy(&bits, &value, sizeof bits);
	bits = htole64(bits);
	text_add(out, (const char *)&bits, sizeof bits);
}

static void put_string(struct text *out, struct slice string)
{
	put_int(out, string.length);
	text_add(out, string.bytes, string.length);
}

static size_t message_bytes(const struct moos_message *message)
{
	return EMPTY_MESSAGE_BYTES + message->source.length + message->aux.length +
	       message->community.length + message->key.length + message->string.length;
}

void moos_packet_write(struct text *out, const struct moos_message messages[], int count)
{
	size_t length = PACKET_HEAD_BYTES;

	for (int i = 0; i < count; i++)
		length += message_bytes(&messages[i]);
	put_int(out, length);
	put_int(out, count);
	text_add(out, "", 1);
	for (const struct moos_message *message = messages; message < messages + count; message++) {
		put_int(out, message_bytes(message));
		put_int(out, message->id);
		text_add(out, (const char[]){(char)message->type, (char)message->data}, 2);
		put_string(out, message->source);
		put_string(out, message->aux);
		put_string(out, message->community);
		put_string(out, message->key);
		put_double(out, message->time);
		put_double(out, message->value);
		put_double(out, message->value2);
		put_string(out, message->string);
	}
}

static bool take(struct slice *from, size_t length, struct slice *taken)
{
	if (length > from->length)
		return false;
	*taken = (struct slice){from->bytes, length};
	*from = (struct slice){from->bytes + length, from->length - length};
	return true;
}

static bool take_int(struct slice *from, uint32_t *value)
{
	struct slice taken;

	if (!take(from, sizeof *value, &taken))
		return false;
	memcpy(value, taken.bytes, sizeof *value);
	*value = le32toh(*value);
	return true;
}

static bool take_double(struct slice *from, double *value)
{
	struct slice taken;
	uint64_t bits;

	if (!take(from, sizeof bits, &taken))
		return false;
	memcpy(&bits, taken.bytes, sizeof bits);
	bits = le64toh(bits);
	memcpy(value, &bits, sizeof bits);
	return true;
}

static bool take_string(struct slice *from, struct slice *string)
{
	uint32_t length;

	return take_int(from, &length) && take(from, length, string);
}

static bool take_message(struct slice *from, struct moos_message *message)
{
	struct slice body, types;
	uint32_t length, id;

	if (!take_int(from, &length) || length < EMPTY_MESSAGE_BYTES ||
	    !take(from, length - sizeof length, &body) || !take_int(&body, &id) ||
	    !take(&body, 2, &types))
		return false;
	message->id = (int)id;
	message->type = (unsigned char)types.bytes[0];
	message->data = (unsigned char)types.bytes[1];
	return take_string(&body, &message->source) && take_string(&body, &message->aux) &&
	       take_string(&body, &message->community) && take_string(&body, &message->key) &&
	       take_double(&body, &message->time) && take_double(&body, &message->value) &&
	       take_double(&body, &message->value2) && take_string(&body, &message->string);
}

bool moos_packet_next(struct moos_packet *packet, struct moos_message *message)
{
	if (packet->messages_left == 0 || !take_message(&packet->unread, message))
		return false;
	packet->messages_left--;
	return true;
}

bool moos_packet_open(struct slice bytes, struct moos_packet *packet, struct error *error)
{
	struct slice body, compressed;
	struct moos_message message;
	uint32_t length, count;

	*packet = (struct moos_packet){0};
	if (!take_int(&bytes, &length))
		return true;
	if (length < PACKET_HEAD_BYTES || length > MOOS_LARGEST_PACKET_BYTES)
		return FAIL(error, "a packet of %u bytes, where the limit is %d MiB; is this a MOOSDB?",
		            length, MOOS_LARGEST_PACKET_BYTES >> 20);
	if (!take(&bytes, length - sizeof length, &body))
		return true;
	if (!take_int(&body, &count) || !take(&body, 1, &compressed) || compressed.bytes[0] != 0)
		return FAIL(error, "a compressed packet, which Shoal cannot read");
	*packet = (struct moos_packet){length, (int)count, body};
	for (uint32_t i = 0; i < count; i++)
		if (!take_message(&body, &message))
			return FAIL(error, "a packet whose messages do not fit in it; is this a MOOSDB?");
	return true;
}

static struct slice trimmed(const char *from, const char *to)
{
	while (from < to && isspace((unsigned char)*from))
		from++;
	while (from < to && isspace((unsigned char)to[-1]))
		to--;
	return (struct slice){from, (size_t)(to - from)};
}

/* A value may itself hold commas. Pieces without "=", and all that is in braces, are passed over.
 */
bool moos_field(struct slice text, const char *key, struct slice *value)
{
	const char *piece = text.bytes, *equals = NULL;
	int depth = 0;

	for (size_t i = 0; text.length > 0 && i <= text.length; i++) {
		const char *at = text.bytes + i;

		if (i < text.length && (*at != ',' || depth > 0)) {
			depth += (*at == '{') - (*at == '}');
			equals = !equals && *at == '=' ? at : equals;
			continue;
		}
		const struct slice name = trimmed(piece, equals ? equals : piece);
		if (equals && name.length == strlen(key) &&
		    strncasecmp(name.bytes, key, name.length) == 0) {
			*value = trimmed(equals + 1, at);
			return true;
		}
		piece = at + (i < text.length);
		equals = NULL;
	}
	return false;
}

double moos_number(struct slice text, const char *key)
{
	struct slice value;
	char digits[64];
	double number;

	if (!moos_field(text, key, &value) || value.length >= sizeof digits)
		return NAN;
	SLICE_COPY(digits, value);
	return parse_number(digits, &number) ? number : NAN;
}
