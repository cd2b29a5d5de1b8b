#ifndef SHOAL_SCENARIO_KEYS_H
#define SHOAL_SCENARIO_KEYS_H

#include "shoal/base/error.h"

#include <stddef.h>

/* Every key of a scenario, declared once for reading, checking and writing. */

enum key_type {
	KEY_NUMBER, /* a double */
	KEY_COUNT,  /* an int */
	KEY_SEED,   /* a long long */
	KEY_FLAG,   /* a bool */
	KEY_TEXT,   /* a char array */
	KEY_WORD,   /* an enum, by its name */
	KEY_DEPOT,  /* a place_id, by its name */
	KEY_GROUP,  /* a nested struct */
	KEY_OTHER,  /* has code of its own */
};

/* A list of them ends with {0}. A key's unit is in its name. */
struct key {
	const char *name;
	const char *help;
	size_t offset, size;
	double least, most;
	double usual; /* an entry's default; those of the other keys are in scenario_new() */
	const char *const *words;
	const struct key *keys; /* of a group, or of each entry in a list */
	enum key_type type;
	bool required;
};

/* Every other table can be reached from the first. */
extern const struct key scenario_keys[];
extern const struct key vehicle_keys[], depot_keys[], node_keys[], event_keys[];

/* The key that makes an event of each kind. */
extern const char *const event_kind_keys[];

const struct key *key_find(const struct key keys[], const char *name);

bool key_is_numeric(const struct key *key);

/* Whether the value is in range, and whole if it has to be. */
bool key_check_number(const struct key *key, double value, struct error *error);

/* `item` is the struct that the key's table describes. */
double key_get_number(const struct key *key, const void *item);
void key_set_number(const struct key *key, void *item, double value);

#endif
