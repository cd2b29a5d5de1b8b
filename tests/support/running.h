#ifndef TESTS_SUPPORT_RUNNING_H
#define TESTS_SUPPORT_RUNNING_H

#include "shoal/journal/recording.h"
#include "shoal/mission/client.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/suite.h"

/* A mission in its own process, started by the real binary and watched as a script would. */
struct running {
	struct path journal;
	struct client *client;
	struct recording *recording;
};

/* Runs a program and checks its exit status, and that it says `part` on either stream. */
void expect_run(int status, const char *part, const char *const words[]);

#define EXPECT_SHOAL(status, part, ...)                                                            \
	expect_run(status, part, (const char *const[]){shoal_binary(), __VA_ARGS__, NULL})

/* Starts the paper's field under the greedy policy, with further flags of `run`. */
#define RUNNING_START(running, ...)                                                                \
	((running)->journal = scratch_path("mission.jsonl"),                                           \
	 EXPECT_SHOAL(0, "mission.jsonl", "run", "etc/paper-1.cfg", "--policy=greedy", "--detach",     \
	              "--journal", (running)->journal.text, __VA_ARGS__),                              \
	 running_connect(running))

void running_connect(struct running *running);
void running_disconnect(struct running *running);

/* The fold of all that is on disk now. */
const struct fold *running_fold(struct running *running);

/* Whether the command was taken; see client_reply() for the answer. */
#define ASK(client, ...)                                                                           \
	client_ask(client, (const char *const[]){__VA_ARGS__, NULL}, &(struct error){""})

/* Kills it with SIGKILL, and waits until the journal is free. */
void running_kill(struct running *running);

/* Stops it, and checks that the journal verifies. */
void running_stop(struct running *running);

#endif
