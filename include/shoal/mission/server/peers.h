#ifndef SHOAL_MISSION_SERVER_PEERS_H
#define SHOAL_MISSION_SERVER_PEERS_H

#include "shoal/mission/protocol.h"

/* The control socket, and those who are connected to it. */

enum {
	MOST_PEERS = 128
};

struct peer {
	struct channel channel;
	uid_t uid;
	char user[NAME_SIZE];
	bool greeted;
	enum role role;
	json_t *deferred; /* a command that waits for its proposal */

	struct status told; /* the last status that it was sent, and when */
	double told_s;
	double caught_up_s; /* when it was last seen to have read everything */
};

struct peers {
	int listener;
	struct text socket_path;
	bool has_group;
	gid_t group;

	struct peer *items[MOST_PEERS]; /* oldest first */
	int count;
	struct peer *controller;
	struct peer *lender; /* the console that gets control back when a script is done with it */
};

/* Lets in the owner and, unless it is empty, the group, which may then read the journal too. */
bool peers_listen(struct peers *peers, const char *journal, const char *group, struct error *error);
void peers_stop_listening(struct peers *peers);

void peers_accept(struct peers *peers);

/* Takes over the descriptor. NULL if its user is not let in. */
struct peer *peers_admit(struct peers *peers, int fd);
void peers_remove(struct peers *peers, int index);

int peers_console_count(const struct peers *peers);

/* Whether there is a console that still reads what it is sent: a suspended one does not. */
bool peers_are_attended(const struct peers *peers);

bool group_find(const char *name, gid_t *group, struct error *error);

/* Root counts too, since it could stop the process anyway. */
bool user_is_owner(uid_t uid);

#endif
