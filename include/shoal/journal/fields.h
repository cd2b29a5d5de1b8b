#ifndef SHOAL_JOURNAL_FIELDS_H
#define SHOAL_JOURNAL_FIELDS_H

#include "shoal/base/error.h"
#include "shoal/model/scenario.h"

#include <jansson.h>
#include <stddef.h>

/* A struct's form in JSON, declared once for both writing and reading. */

enum field_kind {
	FIELD_BOOL,    /* left out when false */
	FIELD_INT,     /* from `least` up */
	FIELD_REAL,    /* an infinite one is the string "inf" or "-inf" */
	FIELD_MAYBE,   /* a real that is left out when it is NAN */
	FIELD_LIMIT,   /* a real that is left out when it is INFINITY */
	FIELD_TEXT,    /* a char array; left out when empty */
	FIELD_WORD,    /* an enum, by its name */
	FIELD_VEHICLE, /* by name; left out when there is none */
	FIELD_PLACE,   /* the same; PLACE_HOLD is false */
	FIELD_TARGET,  /* a place that may be PLACE_HOLD */
	FIELD_STOPS,   /* a count and then an array of places, as in struct stops and struct route */
	FIELD_OBJECT,  /* a nested struct; left out when empty */
};

/* A list of them ends with {0}. */
struct field {
	const char *name;
	enum field_kind kind;
	size_t offset, size;
	int least;     /* FIELD_INT: also its value when left out */
	bool required; /* a vehicle or a place that must be named */
	const char *const *words;
	const struct field *fields;
};

/* FIELD_AS(struct order, place, "to", .kind = FIELD_TARGET); FIELD() keeps the member's name. */
#define FIELD_AS(type, member, key, ...)                                                           \
	{                                                                                              \
		.name = (key), .offset = offsetof(type, member), .size = sizeof(((type *)0)->member),      \
		__VA_ARGS__                                                                                \
	}
#define FIELD(type, member, ...) FIELD_AS(type, member, #member, __VA_ARGS__)

/* `item` is the struct that `fields` describes. */
json_t *fields_write(const struct field fields[], const void *item,
                     const struct scenario *scenario);
bool fields_read(const struct field fields[], const json_t *object, void *item,
                 const struct scenario *scenario, struct error *error);

#endif
