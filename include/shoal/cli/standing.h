#ifndef SHOAL_CLI_STANDING_H
#define SHOAL_CLI_STANDING_H

#include "shoal/journal/recording.h"
#include "shoal/mission/client.h"

/* How a running mission stands, for `ctl status` and `list`: what a console would see. */
struct standing {
	const char *journal;
	struct status status;
	struct recording *recording;
};

bool standing_ask(struct standing *standing, const char *journal, struct error *error);
void standing_free(struct standing *standing);

json_t *standing_to_json(const struct standing *standing);
void standing_print(const struct standing *standing);

#endif
