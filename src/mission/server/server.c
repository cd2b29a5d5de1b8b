#include "shoal/mission/server/server.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/mission/alarms.h"
#include "shoal/mission/epochs.h"
#include "shoal/mission/registry.h"
#include "shoal/mission/resume.h"
#include "shoal/mission/server/service.h"
#include "shoal/mission/server/steering.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/stat.h>
#include <unistd.h>

/* Decisions are synced at once. All else waits this long at most, to share a sync. */
#define FLUSH_GAP_S 0.03
#define RETRY_GAP_S 0.5
#define NOTIFIER_GAP_S 0.02
#define FIRST_CONTACT_S 3.0

static volatile sig_atomic_t stop_signal;
static int signal_wake_fd = -1;

static void note_signal(int number)
{
	const int saved_errno = errno;
	const uint64_t one = 1;

	if (number == SIGTERM || number == SIGINT) {
		stop_signal = number;
		while (write(signal_wake_fd, &one, sizeof one) < 0 && errno == EINTR)
			;
	}
	errno = saved_errno;
}

/* A handler, unlike SIG_IGN, is not inherited by a bridge or a notify command. */
static void catch_signals(int wake_fd)
{
	static const int numbers[] = {SIGTERM, SIGINT, SIGHUP, SIGPIPE, SIGXFSZ};
	const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};

	signal_wake_fd = wake_fd;
	for (int i = 0; i < COUNT_OF(numbers); i++)
		sigaction(numbers[i], &action, NULL);
	signal(SIGCHLD, SIG_DFL);
}

void server_flush(struct server *server)
{
	struct mission *mission = &server->mission;
	const bool was_troubled = mission->troubled;
	struct error error;

	server->flushed_s = monotonic_s();
	if (mission_flush(mission, WRITE_AND_SYNC, &error) == was_troubled)
		server->wake_within_s = 0;
}

static void flush_if_due(struct server *server)
{
	const struct mission *mission = &server->mission;
	const double due_s =
	    server->flushed_s + (mission->troubled ? RETRY_GAP_S : FLUSH_GAP_S) - monotonic_s();

	if (writer_pending_bytes(mission->writer) == 0 && !mission->troubled)
		return;
	if (due_s <= 0)
		server_flush(server);
	else
		server->wake_within_s = fmin(server->wake_within_s, due_s);
}

void server_stop(struct server *server, const char *who, const char *why)
{
	struct mission *mission = &server->mission;

	if (mission->fold.live) {
		mission->link->ops->wind_up(mission->link);
		mission_listen(mission, mission->now_h);
	}

	struct record record = mission_record(mission, RECORD_STOP);
	STRING_COPY(record.who, who);
	STRING_COPY(record.why, why);
	mission_log(mission, &record);
	server_flush(server);
	server->stopping = true;
}

/* The socket must lie beside the journal, wherever that is now. */
static bool take_address(struct server *server, struct error *error)
{
	char descriptor[32], journal[PATH_SIZE] = "";

	STRING_FORMAT(descriptor, "/proc/self/fd/%d", writer_descriptor(server->mission.writer));
	if (readlink(descriptor, journal, sizeof journal - 1) < 0)
		return FAIL(error, "%s: %s", descriptor, strerror(errno));
	if (strcmp(journal, server->journal) == 0 && access(server->peers.socket_path.bytes, F_OK) == 0)
		return true;

	peers_stop_listening(&server->peers);
	server->journal[0] = '\0';
	if (!peers_listen(&server->peers, journal, server->mission.fold.rules.group, error))
		return false;
	memcpy(server->journal, journal, sizeof journal);
	registry_add(journal);
	return true;
}

/* Once the journal is removed, nothing could be recorded, and nobody could reach the mission. */
static void mind_journal(struct server *server)
{
	struct stat status;
	struct error ignored;

	if (server->ticked_s < server->minded_s + RETRY_GAP_S)
		return;
	server->minded_s = server->ticked_s;
	if (fstat(writer_descriptor(server->mission.writer), &status) != 0 || status.st_nlink > 0) {
		take_address(server, &ignored);
		return;
	}
	alarms_pulse(&server->mission, ALARM_JOURNAL, NO_PLACE,
	             "the journal was removed, so the mission has stopped");
	server->stopping = true;
}

static void run_notifier(struct server *server)
{
	struct error error;

	if (!notifier_tick(&server->notifier, &server->mission.fold, &error))
		alarms_pulse(&server->mission, ALARM_NOTIFY, NO_PLACE, error.message);
	if (notifier_is_busy(&server->notifier))
		server->wake_within_s = fmin(server->wake_within_s, NOTIFIER_GAP_S);
}

static void tick(struct server *server)
{
	const double now_s = monotonic_s(), elapsed_s = now_s - server->ticked_s;

	server->ticked_s = now_s;
	server->wake_within_s = INFINITY;
	server->mission.just_started &= now_s < server->started_s + FIRST_CONTACT_S;
	steering_tick(server, elapsed_s);
	peers_accept(&server->peers);
	service_peers(server);
	if (stop_signal && !server->stopping)
		server_stop(server, "", strsignal(stop_signal));
	mind_journal(server);
	run_notifier(server);
	flush_if_due(server);
	service_tell_consoles(server);
}

static void rest(const struct server *server)
{
	struct link *link = server->mission.link;
	struct pollfd watched[MOST_PEERS + 3] = {
	    {server->worker.wake_fd, POLLIN, 0},
	    {server->peers.listener, POLLIN, 0},
	    {server->mission.fold.live ? link->ops->descriptor(link) : -1, POLLIN, 0},
	};
	const double rest_s = fmax(fmin(steering_rest_s(server), server->wake_within_s), 0);
	int count = 3;
	eventfd_t wakes;

	for (int i = 0; i < server->peers.count; i++) {
		const struct peer *peer = server->peers.items[i];

		if (!peer->deferred)
			watched[count++] = (struct pollfd){peer->channel.fd,
			                                   service_is_listening_to(peer) ? POLLIN : POLLOUT, 0};
	}
	poll(watched, count, (int)ceil(rest_s * 1000));
	eventfd_read(server->worker.wake_fd, &wakes);
}

static bool start(struct server *server, const struct server_options *options, struct error *error)
{
	struct mission *mission = &server->mission;
	struct resumption resumption = {.connect = true};

	if (!mission_resume(mission, options->journal, &resumption, error) ||
	    !take_address(server, error))
		return false;
	server->notifier.next_alarm_id = mission->fold.alarms.next_id;

	const struct record record = mission_record(mission, RECORD_START);
	mission_log(mission, &record);
	mission_listen(mission, mission->fold.live ? mission->link->ops->clock_h(mission->link)
	                                           : mission->now_h);
	server->started_s = server->ticked_s = monotonic_s();
	mission->just_started = mission->fold.live;
	steering_settle(server);
	server_flush(server);
	options->ready(options, &resumption.warning);
	return true;
}

/* The lock goes before the connections do, so that whoever sees them close can resume at once. */
static void shut_down(struct server *server)
{
	worker_release(&server->worker);
	peers_stop_listening(&server->peers);
	if (server->stopping)
		notifier_close(&server->notifier, &server->mission.fold);
	mission_close(&server->mission);
	while (server->peers.count > 0)
		peers_remove(&server->peers, 0);
	close(server->worker.wake_fd);
}

enum server_end server_run(const struct server_options *options, struct error *error)
{
	struct server server = {
	    .peers.listener = -1,
	    .worker = {.threads = options->threads, .wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)},
	    .notifier.journal = server.journal,
	    .vigil.epoch = -1,
	};

	catch_signals(server.worker.wake_fd);
	if (!start(&server, options, error)) {
		shut_down(&server);
		return SERVER_NOT_STARTED;
	}
	while (!server.stopping) {
		rest(&server);
		tick(&server);
	}
	registry_remove(server.journal);

	const bool lost_records = server.mission.troubled;
	error_set(error, "%s; the last records are lost", server.mission.trouble.message);
	shut_down(&server);
	return lost_records ? SERVER_LOST_RECORDS : SERVER_STOPPED;
}
