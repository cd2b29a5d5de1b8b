#ifndef SHOAL_LINK_MOOS_WIRE_H
#define SHOAL_LINK_MOOS_WIRE_H

#include "shoal/base/text.h"

/* The MOOSDB's packets (MOOS V10). All is little-endian and unpadded.
 *
 *   packet:   i32 length, i32 messages, u8 compressed, and the messages
 *   message:  i32 length, i32 id, u8 type, u8 data type, 4 strings, 3 doubles, a string
 *   string:   i32 length, and that many bytes */

enum {
	MOOS_GREETING_BYTES = 32,
	MOOS_LARGEST_PACKET_BYTES = 4 << 20,
	MOOS_NO_ID = -1,
};

/* What a client sends before its first packet. */
extern const char moos_greeting[MOOS_GREETING_BYTES];

enum moos_type {
	MOOS_HELLO = 'i',
	MOOS_WELCOME = 'W',
	MOOS_REFUSAL = 'K',
	MOOS_NOTIFY = 'N',
	MOOS_REGISTER = 'R',
	MOOS_TIMING = 'T',
};

enum moos_data {
	MOOS_DOUBLE = 'D',
	MOOS_STRING = 'S',
};

/* Borrowed bytes, with no NUL at their end. */
struct slice {
	const char *bytes;
	size_t length;
};

struct slice slice_of(const char *string);
bool slice_is(struct slice slice, const char *string);
void slice_copy(char *to, size_t size, struct slice slice);
#define SLICE_COPY(array, slice) slice_copy(array, sizeof(array), slice)

struct moos_message {
	int id;
	enum moos_type type;
	enum moos_data data;
	struct slice source, aux, community, key;
	double time, value, value2;
	struct slice string;
};

/* A message with its values unused. */
struct moos_message moos_message_new(enum moos_type type, enum moos_data data, const char *key,
                                     double time);

void moos_packet_write(struct text *out, const struct moos_message messages[], int count);

struct moos_packet {
	size_t length; /* 0 if it has not all come yet */
	int messages_left;
	struct slice unread;
};

/* Checks the whole of the packet at the front of `bytes`. After a failure the stream is lost. */
bool moos_packet_open(struct slice bytes, struct moos_packet *packet, struct error *error);
bool moos_packet_next(struct moos_packet *packet, struct moos_message *message);

/* The value of `key`, in any letter case, in "a=1,b=2". It runs to the next comma. */
bool moos_field(struct slice text, const char *key, struct slice *value);

/* The same as a number, or NAN. */
double moos_number(struct slice text, const char *key);

#endif
