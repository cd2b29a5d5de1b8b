/* A MOOSDB's bytes, into a mission that keeps giving orders. An input that begins with "#" is
 * instead lines of KEY=TEXT, which are delivered as sound mail and so reach further in. */

#include "support/tether.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void deliver(struct shore *shore, const struct moos_message *message)
{
	struct text packet = {0};

	moos_packet_write(&packet, message, 1);
	tether_hear(shore, (struct slice){packet.bytes, packet.length});
	text_free(&packet);
}

/* Makes the connection ready, and keeps it so. */
static void answer_beat(struct shore *shore)
{
	const struct exchange *exchange = &((struct tether *)shore->link)->exchange;
	struct moos_message answer = moos_message_new(MOOS_WELCOME, MOOS_DOUBLE, "", shore->unix_s);

	if (!exchange->welcomed)
		deliver(shore, &answer);
	answer.type = MOOS_TIMING;
	answer.time = exchange->beats[(exchange->beat_count - 1) % BEATS_KEPT].stamp;
	answer.value = shore->unix_s;
	deliver(shore, &answer);
}

static void deliver_line(struct shore *shore, struct slice line)
{
	struct moos_message mail = moos_message_new(MOOS_NOTIFY, MOOS_STRING, "", shore->unix_s);
	const char *equals = memchr(line.bytes, '=', line.length);

	if (!equals) {
		tether_reconnect(shore, "restarted");
		return;
	}
	mail.key = (struct slice){line.bytes, (size_t)(equals - line.bytes)};
	mail.string = (struct slice){equals + 1, line.length - mail.key.length - 1};
	deliver(shore, &mail);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *bytes = (const char *)data;
	struct shore shore;

	shore_init(&shore, LINK_MOOS);
	shore.scenario->frame = size % 16 == 15 ? FRAME_WGS84 : FRAME_PLANAR;
	tether_open(&shore);
	for (size_t at = 0, length; at < size; at += length) {
		const char *end = memchr(bytes + at, '\n', size - at);

		length = end ? (size_t)(end - bytes) + 1 - at : size - at;
		if (bytes[0] == '#') {
			answer_beat(&shore);
			deliver_line(&shore, (struct slice){bytes + at, length - (end != NULL)});
		} else {
			tether_hear(&shore, (struct slice){bytes + at, length});
		}
		shore_pass(&shore, 3);
		shore_decide(&shore);
	}
	shore_free(&shore);
	return 0;
}
