#ifndef SHOAL_LINK_LINES_BRIDGE_H
#define SHOAL_LINK_LINES_BRIDGE_H

#include "shoal/base/text.h"
#include "shoal/model/scenario.h"

#include <sys/types.h>

/* The bridge's process, in a group of its own. Our ends of its pipes never block. */
struct bridge {
	pid_t pid; /* 0 while there is none */
	int to_fd, from_fd, errors_fd;
	int unread_fd; /* its end of `to_fd`, held open so that writing never raises SIGPIPE */
	int poll_fd;
	bool hung_up;       /* its standard output has ended */
	struct text errors; /* the end of its standard error */
};

/* Its output makes the epoll set `poll_fd` readable. It is killed if the calling thread ends. */
bool bridge_start(struct bridge *bridge, const struct link_settings *settings, int poll_fd,
                  struct error *error);

/* Returns how many bytes there were, which may be none. */
size_t bridge_read(struct bridge *bridge, char *bytes, size_t size);

/* Takes from the front of `out` what the pipe has room for. */
void bridge_write(struct bridge *bridge, struct text *out);

bool bridge_has_exited(const struct bridge *bridge);

/* Ends its input, gives it `grace_s` to exit, and kills its group. `fate` tells how it ended, with
 * its last words. */
void bridge_stop(struct bridge *bridge, double grace_s, const char *cause, struct error *fate);

#endif
