#ifndef SHOAL_CLI_PROGRESS_H
#define SHOAL_CLI_PROGRESS_H

#include <stdbool.h>

/* A bar on standard error. It shows only on a terminal, and only once the work has proved long. */
struct progress {
	const char *label;
	double started_s, drawn_s;
	bool wanted, shown;
};

struct progress progress_start(const char *label);
void progress_update(struct progress *progress, double share_done);
void progress_finish(struct progress *progress);

#endif
