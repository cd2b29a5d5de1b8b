#ifndef SHOAL_MISSION_SERVER_SERVER_H
#define SHOAL_MISSION_SERVER_SERVER_H

#include "shoal/mission/mission.h"
#include "shoal/mission/server/notifier.h"
#include "shoal/mission/server/peers.h"
#include "shoal/mission/server/worker.h"

/* The process that owns a running mission. One thread does all but the planning. */

/* The open decision in real time, which no journal needs. */
struct vigil {
	int epoch;
	double waited_s; /* for an operator, while the mission was not paused */
	double proposal_age_s;
	double countdown_s; /* what is left of it */
	bool touched;
};

struct server {
	struct mission mission;
	struct peers peers;
	struct worker worker;
	struct notifier notifier;
	struct vigil vigil;
	char journal[PATH_SIZE]; /* its absolute path */

	double started_s, ticked_s, flushed_s, minded_s;
	double alone_s;       /* how long no console has been attached */
	double wake_within_s; /* lowered by whoever has left something to do */
	bool stopping;
};

struct server_options {
	const char *journal;
	int threads;

	/* Called once it takes connections. */
	void (*ready)(const struct server_options *options, const struct error *warning);
};

enum server_end {
	SERVER_STOPPED,
	SERVER_NOT_STARTED,
	SERVER_LOST_RECORDS, /* it was stopped while its journal could not be written */
};

/* Runs the journal's mission until it is stopped, by a command or by SIGTERM or SIGINT. */
enum server_end server_run(const struct server_options *options, struct error *error);

/* A failure shows as the mission's trouble. */
void server_flush(struct server *server);

/* Records the stop if it can, and stops in any case. */
void server_stop(struct server *server, const char *who, const char *why);

#endif
