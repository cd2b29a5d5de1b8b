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
	bool no_choice; /* the vehicle has nowhere to go, so nobody is asked */
};

struct server {
	struct mission mission;
	struct peers peers;
	struct worker worker;
	struct notifier notifier;
	struct vigil vigil;

	double ticked_s, flushed_s;
	double alone_s; /* how long no console has been attached */
	bool stopping;
};

struct server_options {
	const char *journal;
	int threads;
	void (*ready)(const struct error *warning); /* called once it takes connections */
};

/* Runs the journal's mission until it is stopped, by a command or by SIGTERM or SIGINT. */
bool server_run(const struct server_options *options, struct error *error);

/* Records the stop if it can, and stops in any case. */
void server_stop(struct server *server, const char *who, const char *why);

#endif
