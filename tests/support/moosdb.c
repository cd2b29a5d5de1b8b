#include "support/moosdb.h"

#include <arpa/inet.h>
#include <err.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#define TICK_MS 10

static void drop_client(struct moosdb *moosdb)
{
	if (moosdb->client >= 0)
		close(moosdb->client);
	moosdb->client = -1;
	helm_disconnect(&moosdb->helm);
}

static void write_in_two(struct moosdb *moosdb)
{
	struct text *out = &moosdb->helm.out;

	for (int parts = 2; parts > 0 && out->length > 0; parts--) {
		const ssize_t sent =
		    send(moosdb->client, out->bytes, (out->length + parts - 1) / parts, MSG_NOSIGNAL);

		text_drop_front(out, sent > 0 ? sent : 0);
	}
}

static void serve(struct moosdb *moosdb, double passed_s)
{
	const bool in_time = helm_pass(&moosdb->helm, passed_s);
	char bytes[65536];

	if (moosdb->client < 0 && moosdb->listening)
		moosdb->client = accept4(moosdb->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	if (moosdb->client < 0)
		return;

	const ssize_t length = recv(moosdb->client, bytes, sizeof bytes, 0);
	const bool keep = length < 0
	                      ? in_time
	                      : length > 0 && helm_hear(&moosdb->helm, (struct slice){bytes, length});
	write_in_two(moosdb);
	if (!keep)
		drop_client(moosdb);
}

static void *run(void *argument)
{
	struct moosdb *moosdb = argument;
	double before_s = real_time_s();

	for (bool closing = false; !closing; poll(NULL, 0, TICK_MS)) {
		pthread_mutex_lock(&moosdb->lock);
		const double now_s = real_time_s();
		serve(moosdb, now_s - before_s);
		before_s = now_s;
		closing = moosdb->closing;
		pthread_mutex_unlock(&moosdb->lock);
	}
	return NULL;
}

void moosdb_open(struct moosdb *moosdb, double warp)
{
	struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
	socklen_t size = sizeof address;

	*moosdb = (struct moosdb){
	    .lock = PTHREAD_MUTEX_INITIALIZER,
	    .listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0),
	    .client = -1,
	};
	helm_init(&moosdb->helm, warp, 0);
	if (moosdb->listener < 0 ||
	    setsockopt(moosdb->listener, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int)) != 0 ||
	    bind(moosdb->listener, (struct sockaddr *)&address, size) != 0 ||
	    getsockname(moosdb->listener, (struct sockaddr *)&address, &size) != 0 ||
	    pthread_create(&moosdb->thread, NULL, run, moosdb) != 0)
		err(EXIT_FAILURE, "cannot open a stand-in MOOSDB");
	STRING_FORMAT(moosdb->address, "127.0.0.1:%d", ntohs(address.sin_port));
}

void moosdb_listen(struct moosdb *moosdb)
{
	pthread_mutex_lock(&moosdb->lock);
	moosdb->listening = listen(moosdb->listener, 4) == 0;
	pthread_mutex_unlock(&moosdb->lock);
}

void moosdb_restart(struct moosdb *moosdb)
{
	pthread_mutex_lock(&moosdb->lock);
	drop_client(moosdb);
	helm_restart_db(&moosdb->helm);
	pthread_mutex_unlock(&moosdb->lock);
}

struct helm moosdb_look(struct moosdb *moosdb)
{
	pthread_mutex_lock(&moosdb->lock);
	const struct helm helm = moosdb->helm;
	pthread_mutex_unlock(&moosdb->lock);
	return helm;
}

void moosdb_close(struct moosdb *moosdb)
{
	pthread_mutex_lock(&moosdb->lock);
	moosdb->closing = true;
	pthread_mutex_unlock(&moosdb->lock);
	pthread_join(moosdb->thread, NULL);
	drop_client(moosdb);
	close(moosdb->listener);
}
