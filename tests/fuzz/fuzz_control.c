/* The input is what one client sends to a mission with a decision open. */

#include "shoal/base/system.h"
#include "shoal/mission/server/service.h"
#include "shoal/mission/server/steering.h"
#include "support/field.h"
#include "support/flight.h"

#include <sys/socket.h>
#include <unistd.h>

enum {
	LONGEST_INPUT = 8192,
	MOST_TURNS = 64,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The fuzzer is after parsers, not the disk. */
int fdatasync(int fildes)
{
	return fildes >= 0 ? 0 : -1;
}

static void open_mission(struct server *server)
{
	struct scenario *scenario = field_grid(4, 2, 1);
	struct flight flight = {.override_pct = 1};
	char journal[64];

	scenario->planner = (struct planner_settings){POLICY_GREEDY, 2, 0.5, 1, 1, 1};
	STRING_FORMAT(journal, "/tmp/shoal-fuzz-%d.jsonl", getpid());
	flight_begin(&flight, scenario, journal);
	unlink(journal);
	flight_propose(&flight);
	planner_free(flight.planner);
	scenario_free(scenario);

	/* The simulated link points only at the scenario, so this mission may be moved. */
	*server = (struct server){flight.mission, .peers.listener = -1,
	                          .worker = {.threads = 1, .wake_fd = -1}};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct server server;
	int ends[2];

	if (size > LONGEST_INPUT || socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) != 0)
		return 0;
	open_mission(&server);
	peers_admit(&server.peers, ends[0]);
	write_all(ends[1], (const char *)data, size);
	shutdown(ends[1], SHUT_WR);

	for (int turn = 0; turn < MOST_TURNS && server.peers.count > 0 && !server.stopping; turn++) {
		char answers[1 << 16];

		while (server.worker.busy && !atomic_load(&server.worker.done))
			sched_yield();
		steering_tick(&server, 10);
		service_peers(&server);
		recv(ends[1], answers, sizeof answers, 0);
	}

	worker_release(&server.worker);
	mission_close(&server.mission);
	while (server.peers.count > 0)
		peers_remove(&server.peers, 0);
	close(ends[1]);
	return 0;
}
