#ifndef SHOAL_CLI_IMPORT_FLAGS_H
#define SHOAL_CLI_IMPORT_FLAGS_H

#include "shoal/cli/command.h"
#include "shoal/scenario/draft.h"

extern const struct flag import_list_flags[], import_fleet_flags[];

struct depot_flag {
	char name[NAME_SIZE]; /* may be empty */
	struct position position;
	bool is_station; /* only the name was given */
};

/* What the flags of `shoal import` ask for. `choices` points into it, so it must not move. */
struct import_request {
	struct station_choices choices;
	struct wishes wishes;
	struct depot_flag *depots;
	int depot_count;
	const char **conditions;
	struct box box;
	enum date_order date_order;
};

/* A failure is one of usage. Free the request either way. */
bool import_request_parse(struct import_request *request, const struct arguments *arguments,
                          struct error *error);
void import_request_free(struct import_request *request);

/* Turns stations into depots, and adds new ones, as --depot says. */
bool import_request_add_depots(const struct import_request *request, struct stations *stations,
                               struct error *error);

#endif
