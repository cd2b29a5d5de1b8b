#include "shoal/mission/client.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/mission/address.h"
#include "shoal/mission/protocol.h"

#include <errno.h>
#include <poll.h>
#include <string.h>

#define PATIENCE_S 120

struct client {
	struct channel channel;
	struct status status;
	struct reply reply;
};

enum client_event client_poll(struct client *client)
{
	enum client_event event = CLIENT_IDLE;
	json_t *message;

	channel_flush(&client->channel);
	while (event == CLIENT_IDLE && (message = channel_receive(&client->channel))) {
		if (status_from_json(&client->status, message))
			event = CLIENT_STATUS;
		else if (reply_from_json(&client->reply, message))
			event = CLIENT_REPLY;
		json_decref(message);
	}
	return event == CLIENT_IDLE && client->channel.broken ? CLIENT_CLOSED : event;
}

enum client_event client_wait(struct client *client)
{
	const double deadline_s = monotonic_s() + PATIENCE_S;
	enum client_event event;

	while ((event = client_poll(client)) == CLIENT_IDLE && monotonic_s() < deadline_s) {
		struct pollfd socket = {client->channel.fd, POLLIN, 0};

		if (client->channel.out.length > 0)
			socket.events |= POLLOUT;
		poll(&socket, 1, 1000);
	}
	return event;
}

static int connect_to(const char *journal, struct error *error)
{
	struct text socket_path = {0};

	if (!address_of(journal, &socket_path, error))
		return -1;
	const int fd = address_connect(socket_path.bytes);
	if (fd < 0 && (errno == ENOENT || errno == ECONNREFUSED))
		error_set(error, "%s: the mission is not running; 'shoal resume' continues it", journal);
	else if (fd < 0 && errno == EACCES)
		error_set(error, "%s: only the mission's owner, and a group that it names, may connect",
		          journal);
	else if (fd < 0)
		error_set(error, "%s: %s", socket_path.bytes, strerror(errno));
	text_free(&socket_path);
	return fd;
}

struct client *client_connect(const char *journal, enum role role, struct error *error)
{
	const int fd = connect_to(journal, error);

	if (fd < 0)
		return NULL;
	struct client *client = NEW(struct client);
	client->channel.fd = fd;
	channel_send(&client->channel, json_pack("{ss}", "hello", role_names[role]));

	const enum client_event event = client_wait(client);
	if (event == CLIENT_STATUS)
		return client;
	error_set(error, "%s: %s", journal,
	          event == CLIENT_REPLY ? client->reply.message : "the mission does not answer");
	client_close(client);
	return NULL;
}

void client_close(struct client *client)
{
	if (!client)
		return;
	channel_close(&client->channel);
	free(client);
}

int client_descriptor(const struct client *client)
{
	return client->channel.fd;
}

const struct status *client_status(const struct client *client)
{
	return &client->status;
}

const struct reply *client_reply(const struct client *client)
{
	return &client->reply;
}

bool client_send(struct client *client, const char *const words[])
{
	json_t *array = json_array();

	for (; *words; words++) {
		char valid[2 * NOTE_SIZE]; /* a word that this cuts is still too long, and is refused */

		STRING_COPY(valid, *words);
		json_array_append_new(array, json_string(valid));
	}
	channel_send(&client->channel, json_pack("{so}", "words", array));
	return !client->channel.broken;
}

bool client_ask(struct client *client, const char *const words[], struct error *error)
{
	enum client_event event;

	client->reply = (struct reply){0};
	client_send(client, words);
	do
		event = client_wait(client);
	while (event == CLIENT_STATUS);
	if (event != CLIENT_REPLY)
		return FAIL(error,
		            "the mission did not answer; its journal shows whether the command was taken");
	return client->reply.ok || FAIL(error, "%s", client->reply.message);
}
