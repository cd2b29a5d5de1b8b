#ifndef SHOAL_MISSION_PROTOCOL_H
#define SHOAL_MISSION_PROTOCOL_H

#include "shoal/mission/client.h"

/* The control socket carries JSON Lines. A client sends {"hello":ROLE} and then {"words":[...]};
 * the mission sends {"status":{...}} and {"reply":{...}}. */

enum {
	LONGEST_MESSAGE = 1 << 16
};

/* One end of a connection, which never blocks. */
struct channel {
	int fd;
	struct text in, out;
	bool broken; /* closed by the other end, or sent what cannot be read */
};

void channel_close(struct channel *channel);

/* Takes over the message. */
void channel_send(struct channel *channel, json_t *message);
void channel_flush(struct channel *channel);

/* Whether the other end has read all that it was sent; whether it has gone. */
bool channel_is_caught_up(const struct channel *channel);
bool channel_is_abandoned(const struct channel *channel);

/* The next whole message, or NULL. */
json_t *channel_receive(struct channel *channel);
bool channel_has_message(const struct channel *channel);

json_t *status_to_json(const struct status *status);
json_t *reply_to_json(const struct reply *reply);
bool status_from_json(struct status *status, const json_t *message);
bool reply_from_json(struct reply *reply, const json_t *message);

#endif
