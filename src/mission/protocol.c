#include "shoal/mission/protocol.h"

#include "shoal/journal/fields.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

const char *const role_names[] = {"script", "operator", "watcher", NULL};

static const struct field status_fields[] = {
    FIELD(struct status, pid, .kind = FIELD_INT),
    FIELD(struct status, time_h, .kind = FIELD_REAL),
    FIELD(struct status, clock_running, .kind = FIELD_BOOL),
    FIELD(struct status, journal_bytes, .kind = FIELD_REAL),
    FIELD(struct status, countdown_s, .kind = FIELD_MAYBE),
    FIELD(struct status, consoles, .kind = FIELD_INT),
    FIELD(struct status, in_control, .kind = FIELD_BOOL),
    FIELD(struct status, user, .kind = FIELD_TEXT),
    FIELD(struct status, trouble, .kind = FIELD_TEXT),
    {0},
};

static const struct field reply_fields[] = {
    FIELD(struct reply, ok, .kind = FIELD_BOOL),
    FIELD(struct reply, wrong_usage, .kind = FIELD_BOOL),
    FIELD(struct reply, message, .kind = FIELD_TEXT),
    {0},
};

json_t *status_to_json(const struct status *status)
{
	return json_pack("{so}", "status", fields_write(status_fields, status, NULL));
}

json_t *reply_to_json(const struct reply *reply)
{
	return json_pack("{so}", "reply", fields_write(reply_fields, reply, NULL));
}

bool status_from_json(struct status *status, const json_t *message)
{
	const json_t *body = json_object_get(message, "status");
	struct error ignored;

	return body && fields_read(status_fields, body, status, NULL, &ignored);
}

bool reply_from_json(struct reply *reply, const json_t *message)
{
	const json_t *body = json_object_get(message, "reply");
	struct error ignored;

	return body && fields_read(reply_fields, body, reply, NULL, &ignored);
}

void channel_close(struct channel *channel)
{
	close(channel->fd);
	text_free(&channel->in);
	text_free(&channel->out);
}

void channel_flush(struct channel *channel)
{
	while (channel->out.length > 0) {
		const ssize_t sent =
		    send(channel->fd, channel->out.bytes, channel->out.length, MSG_NOSIGNAL | MSG_DONTWAIT);

		if (sent < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		/* If the other end has gone, reading finds that out, after what it had still sent. */
		text_drop_front(&channel->out, sent < 0 ? channel->out.length : (size_t)sent);
	}
}

void channel_send(struct channel *channel, json_t *message)
{
	char *line = json_dumps(message, JSON_COMPACT);

	if (line)
		text_printf(&channel->out, "%s\n", line);
	free(line);
	json_decref(message);
	channel_flush(channel);
}

bool channel_is_caught_up(const struct channel *channel)
{
	int unread = 0;

	ioctl(channel->fd, TIOCOUTQ, &unread);
	return unread == 0 && channel->out.length == 0;
}

bool channel_is_abandoned(const struct channel *channel)
{
	struct pollfd socket = {channel->fd, 0, 0};

	return poll(&socket, 1, 0) > 0;
}

static const char *first_newline(const struct channel *channel)
{
	return memchr(text_string(&channel->in), '\n', channel->in.length);
}

bool channel_has_message(const struct channel *channel)
{
	return !channel->broken && first_newline(channel);
}

static bool read_more(struct channel *channel)
{
	char block[8192];
	const ssize_t length = recv(channel->fd, block, sizeof block, MSG_DONTWAIT);

	if (length > 0)
		text_add(&channel->in, block, length);
	else if (length == 0 || (errno != EAGAIN && errno != EINTR))
		channel->broken = true;
	return length > 0;
}

json_t *channel_receive(struct channel *channel)
{
	while (!channel->broken && !first_newline(channel)) {
		if (channel->in.length > LONGEST_MESSAGE)
			channel->broken = true;
		else if (!read_more(channel))
			return NULL;
	}
	if (channel->broken)
		return NULL;

	const size_t length = first_newline(channel) + 1 - channel->in.bytes;
	json_t *message = json_loadb(channel->in.bytes, length, 0, NULL);
	text_drop_front(&channel->in, length);
	channel->broken = !message;
	return message;
}
