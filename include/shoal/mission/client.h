#ifndef SHOAL_MISSION_CLIENT_H
#define SHOAL_MISSION_CLIENT_H

#include "shoal/journal/record.h"

#include <sys/types.h>

/* A connection to a running mission. It carries commands, and the few things that are not in the
 * journal; a console reads all else from the journal itself, up to `journal_bytes`. */
struct client;

enum role {
	ROLE_SCRIPT,   /* one command at a time; does not count as someone attached */
	ROLE_OPERATOR, /* gets control if nobody has it */
	ROLE_WATCHER,
};

extern const char *const role_names[];

/* Sent when it changes: a few times a second while the clock runs, and never while all is still. */
struct status {
	int pid;
	double time_h;
	bool clock_running;
	double journal_bytes;
	double countdown_s; /* until timed mode applies the proposal; NAN if it is not counting */
	int consoles;
	bool in_control;
	char user[NAME_SIZE];
	char trouble[REPORT_TEXT_SIZE]; /* why the journal cannot be written: an alarm it cannot hold */
};

struct reply {
	bool ok;
	bool wrong_usage;
	char message[NOTE_SIZE];
};

enum client_event {
	CLIENT_IDLE,
	CLIENT_STATUS, /* see client_status() */
	CLIENT_REPLY,  /* see client_reply(); one for each command, in order */
	CLIENT_CLOSED, /* the mission stopped or died */
};

/* Returns once the first status has come. */
struct client *client_connect(const char *journal, enum role role, struct error *error);
void client_close(struct client *client);

int client_descriptor(const struct client *client);
const struct status *client_status(const struct client *client);
const struct reply *client_reply(const struct client *client);

/* Never blocks. Call it until it is idle or closed. */
enum client_event client_poll(struct client *client);

/* Blocks until there is an event, or for two minutes. */
enum client_event client_wait(struct client *client);

/* Sends a command from verbs.h as words that end in NULL: {"override", "12", "n3", "why", NULL}. */
bool client_send(struct client *client, const char *const words[]);

/* Sends a command and waits for its reply. */
bool client_ask(struct client *client, const char *const words[], struct error *error);

#endif
