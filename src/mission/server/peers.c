#include "shoal/mission/server/peers.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/mission/address.h"

#include <errno.h>
#include <grp.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#define STALLED_AFTER_S 3.0

enum {
	MOST_GROUPS = 4096,
	ACCEPTED_AT_ONCE = 16,
};

bool group_find(const char *name, gid_t *group, struct error *error)
{
	const struct group *entry = getgrnam(name);

	if (!entry)
		return FAIL(error, "there is no group \"%s\" on this machine", name);
	*group = entry->gr_gid;
	return true;
}

static bool share_with_group(const char *path, gid_t group, mode_t rights, struct error *error)
{
	struct stat status;

	if (stat(path, &status) == 0 &&
	    (status.st_gid == group || chown(path, (uid_t)-1, group) == 0) &&
	    ((status.st_mode & rights) == rights || chmod(path, (status.st_mode & 0777) | rights) == 0))
		return true;
	return FAIL(error, "%s: cannot give it to the group: %s", path, strerror(errno));
}

bool peers_listen(struct peers *peers, const char *journal, const char *group, struct error *error)
{
	peers->has_group = *group != '\0';
	if ((peers->has_group && !group_find(group, &peers->group, error)) ||
	    !address_of(journal, &peers->socket_path, error))
		return false;

	const char *path = peers->socket_path.bytes;
	peers->listener = address_listen(path);
	if (peers->listener < 0)
		return FAIL(error, "%s: cannot make the mission's socket: %s", path, strerror(errno));
	return !peers->has_group || (share_with_group(journal, peers->group, S_IRGRP, error) &&
	                             share_with_group(path, peers->group, S_IRGRP | S_IWGRP, error));
}

void peers_stop_listening(struct peers *peers)
{
	if (peers->listener >= 0) {
		unlink(peers->socket_path.bytes);
		close(peers->listener);
	}
	peers->listener = -1;
	text_free(&peers->socket_path);
}

static bool is_in_group(int fd, const struct ucred *credentials, gid_t group)
{
	gid_t groups[MOST_GROUPS];
	socklen_t size = sizeof groups;

	if (getsockopt(fd, SOL_SOCKET, SO_PEERGROUPS, groups, &size) != 0)
		size = 0;
	for (size_t i = 0; i < size / sizeof *groups; i++)
		if (groups[i] == group)
			return true;
	return credentials->gid == group;
}

/* When the table is full, the oldest connection that is no console gives way. */
static bool make_room(struct peers *peers)
{
	for (int i = 0; i < peers->count && peers->count == MOST_PEERS; i++)
		if (peers->items[i]->role == ROLE_SCRIPT && peers->items[i] != peers->controller)
			peers_remove(peers, i);
	return peers->count < MOST_PEERS;
}

static struct peer *turn_away(int fd, const char *reason)
{
	struct channel channel = {.fd = fd};
	struct reply refusal = {0};

	STRING_COPY(refusal.message, reason);
	channel_send(&channel, reply_to_json(&refusal));
	channel_close(&channel);
	return NULL;
}

struct peer *peers_admit(struct peers *peers, int fd)
{
	struct ucred credentials;
	socklen_t size = sizeof credentials;

	if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &credentials, &size) != 0 ||
	    !(user_is_owner(credentials.uid) ||
	      (peers->has_group && is_in_group(fd, &credentials, peers->group))))
		return turn_away(fd, "only the mission's owner, and a group that it names, may connect");
	if (!make_room(peers))
		return turn_away(fd, "the mission has as many consoles as it takes");

	struct peer *peer = NEW(struct peer);
	peer->channel.fd = fd;
	peer->uid = credentials.uid;
	peer->caught_up_s = monotonic_s();
	user_name(peer->uid, peer->user, sizeof peer->user);
	peers->items[peers->count++] = peer;
	return peer;
}

void peers_accept(struct peers *peers)
{
	for (int i = 0; i < ACCEPTED_AT_ONCE; i++) {
		const int fd = accept4(peers->listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

		if (fd < 0)
			return;
		peers_admit(peers, fd);
	}
}

void peers_remove(struct peers *peers, int index)
{
	struct peer *peer = peers->items[index];

	if (peer == peers->controller)
		peers->controller = NULL;
	if (peer == peers->lender)
		peers->lender = NULL;
	channel_close(&peer->channel);
	json_decref(peer->deferred);
	free(peer);
	memmove(&peers->items[index], &peers->items[index + 1],
	        (--peers->count - index) * sizeof *peers->items);
}

int peers_console_count(const struct peers *peers)
{
	int count = 0;

	for (int i = 0; i < peers->count; i++)
		count += peers->items[i]->role != ROLE_SCRIPT;
	return count;
}

bool peers_are_attended(const struct peers *peers)
{
	for (int i = 0; i < peers->count; i++)
		if (peers->items[i]->role != ROLE_SCRIPT &&
		    monotonic_s() < peers->items[i]->caught_up_s + STALLED_AFTER_S)
			return true;
	return false;
}

bool user_is_owner(uid_t uid)
{
	return uid == geteuid() || uid == 0;
}
