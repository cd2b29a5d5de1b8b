#include "shoal/link/moos/client.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"

#include <errno.h>
#include <math.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define DEFAULT_PORT "9000"
#define FIRST_RETRY_S 0.25
#define LONGEST_RETRY_S 5.0
#define CONNECT_WAIT_S 10.0
#define MOST_UNSENT_BYTES 65536
#define STACK_BYTES (1 << 20)

struct moos_client {
	const struct live *live;
	char address[2 * NAME_SIZE], host[2 * NAME_SIZE], port[8];
	int stop_fd;
	pthread_t thread;

	pthread_mutex_t lock; /* of all below */
	int socket;
	struct exchange exchange;
};

/* "host", "host:port" or "[host]:port" */
static bool split_address(struct moos_client *client, struct error *error)
{
	const bool bracketed = client->address[0] == '[';
	const char *host = client->address + bracketed;
	const size_t host_length = strcspn(host, bracketed ? "]" : ":");
	const char *rest = host + host_length + (bracketed && host[host_length]);
	const char *port = *rest == ':' ? rest + 1 : *rest ? "" : DEFAULT_PORT;
	long long number;

	if (host_length == 0 || !parse_integer(port, &number) || number < 1 || number > UINT16_MAX)
		return FAIL(error, "moos = \"%s\" is no address; write it as \"host:port\"",
		            client->address);
	STRING_FORMAT(client->host, "%.*s", (int)host_length, host);
	STRING_FORMAT(client->port, "%lld", number);
	return true;
}

/* Returns false once the link is closing. An `fd` of -1 only waits. */
static bool wait_for(const struct moos_client *client, int fd, short events, double wait_s,
                     bool *ready)
{
	struct pollfd fds[] = {{client->stop_fd, POLLIN, 0}, {fd, events, 0}};

	poll(fds, COUNT_OF(fds), (int)ceil(fmax(0, wait_s) * 1000));
	*ready = fds[1].revents != 0;
	return fds[0].revents == 0;
}

static int connect_to(const struct moos_client *client, const struct addrinfo *address,
                      struct error *why)
{
	const int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int failure = ETIMEDOUT;
	bool ready = false;

	if (fd < 0 || (connect(fd, address->ai_addr, address->ai_addrlen) != 0 && errno != EINPROGRESS))
		failure = errno;
	else if (wait_for(client, fd, POLLOUT, CONNECT_WAIT_S, &ready) && ready)
		getsockopt(fd, SOL_SOCKET, SO_ERROR, &failure, &(socklen_t){sizeof failure});
	if (failure == 0) {
		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
		return fd;
	}
	error_set(why, "%s", strerror(failure));
	if (fd >= 0)
		close(fd);
	return -1;
}

static int dial(const struct moos_client *client, struct error *why)
{
	const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
	struct addrinfo *addresses;
	const int failure = getaddrinfo(client->host, client->port, &hints, &addresses);
	int fd = -1;

	if (failure != 0) {
		error_set(why, "%s", gai_strerror(failure));
		return -1;
	}
	for (const struct addrinfo *address = addresses; address && fd < 0; address = address->ai_next)
		fd = connect_to(client, address, why);
	freeaddrinfo(addresses);
	return fd;
}

static bool flush(struct moos_client *client, struct error *why)
{
	struct text *out = &client->exchange.out;
	const ssize_t sent =
	    out->length ? send(client->socket, out->bytes, out->length, MSG_NOSIGNAL) : 0;

	if (sent < 0 && errno != EAGAIN)
		return FAIL(why, "%s", strerror(errno));
	text_drop_front(out, sent > 0 ? sent : 0);
	return out->length <= MOST_UNSENT_BYTES || FAIL(why, "it has stopped reading");
}

static bool hear(struct moos_client *client, struct error *why)
{
	char bytes[65536];
	const ssize_t length = recv(client->socket, bytes, sizeof bytes, 0);

	if (length == 0)
		return FAIL(why, "it closed the connection");
	if (length < 0)
		return errno == EAGAIN || FAIL(why, "%s", strerror(errno));
	return exchange_hear(&client->exchange, (struct slice){bytes, length}, real_time_s(), why);
}

/* Node reports can wait for the mission's next tick; these should not. */
static long long urgent_news(const struct board *board)
{
	return board->verdict.mark.serial + board->arrived.mark.serial + board->ready;
}

static void converse(struct moos_client *client, struct error *why)
{
	bool open = true, ready;

	for (double wait_s = 0; open && wait_for(client, client->socket, POLLIN, wait_s, &ready);) {
		pthread_mutex_lock(&client->lock);
		const long long news = urgent_news(&client->exchange.board);
		open = hear(client, why) && exchange_beat(&client->exchange, real_time_s(), why) &&
		       flush(client, why);
		if (urgent_news(&client->exchange.board) != news)
			live_wake(client->live);
		wait_s = client->exchange.beat_s - real_time_s();
		pthread_mutex_unlock(&client->lock);
	}
}

/* Returns whether the connection ever worked. */
static bool attend(struct moos_client *client)
{
	struct error why = {"the link is closing"};
	const int fd = dial(client, &why);

	if (fd >= 0) {
		pthread_mutex_lock(&client->lock);
		client->socket = fd;
		exchange_begin(&client->exchange, real_time_s());
		pthread_mutex_unlock(&client->lock);
		converse(client, &why);
	}
	error_prefix(&why, "MOOSDB at %s", client->address);

	pthread_mutex_lock(&client->lock);
	const bool worked = client->exchange.board.ready && client->exchange.beat_count > 1;
	exchange_end(&client->exchange, why.message);
	client->socket = -1;
	pthread_mutex_unlock(&client->lock);
	if (fd >= 0)
		close(fd);
	return worked;
}

static void *keep_connected(void *argument)
{
	struct moos_client *client = argument;
	int failures = 0;
	bool ready;

	while (wait_for(client, -1, 0, back_off_s(failures, FIRST_RETRY_S, LONGEST_RETRY_S), &ready))
		failures = attend(client) ? 1 : failures + 1;
	return NULL;
}

static int start_thread(struct moos_client *client)
{
	pthread_attr_t attributes;
	sigset_t all;

	/* Signals are for the mission's own thread. */
	sigfillset(&all);
	pthread_attr_init(&attributes);
	pthread_attr_setsigmask_np(&attributes, &all);
	pthread_attr_setstacksize(&attributes, STACK_BYTES);
	const int failure = pthread_create(&client->thread, &attributes, keep_connected, client);
	pthread_attr_destroy(&attributes);
	return failure;
}

struct moos_client *moos_client_start(const struct live *live, vehicle_id vehicle, int stop_fd,
                                      struct error *error)
{
	const struct scenario *scenario = live->belief->scenario;
	struct moos_client *client = NEW(struct moos_client);

	*client = (struct moos_client){
	    .live = live, .stop_fd = stop_fd, .lock = PTHREAD_MUTEX_INITIALIZER, .socket = -1};
	STRING_COPY(client->address, scenario->vehicles[vehicle].moos);
	exchange_init(&client->exchange, scenario, vehicle);
	if (split_address(client, error)) {
		const int failure = start_thread(client);

		if (failure == 0)
			return client;
		error_set(error, "cannot start a thread: %s", strerror(failure));
	}
	error_prefix(error, "%s", scenario->vehicles[vehicle].name);
	free(client);
	return NULL;
}

void moos_client_free(struct moos_client *client)
{
	if (!client)
		return;
	pthread_join(client->thread, NULL);
	exchange_free(&client->exchange);
	free(client);
}

void moos_client_look(struct moos_client *client, struct board *board)
{
	pthread_mutex_lock(&client->lock);
	*board = client->exchange.board;
	client->exchange.board.rejected = 0;
	pthread_mutex_unlock(&client->lock);
}

/* The thread meets a failure again at its next beat, and reconnects. */
void moos_client_post(struct moos_client *client, int connection, const struct posts *posts)
{
	pthread_mutex_lock(&client->lock);
	if (client->socket >= 0 && connection == client->exchange.board.connection) {
		exchange_post(&client->exchange, posts, real_time_s());
		flush(client, &(struct error){0});
	}
	pthread_mutex_unlock(&client->lock);
}
