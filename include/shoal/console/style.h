#ifndef SHOAL_CONSOLE_STYLE_H
#define SHOAL_CONSOLE_STYLE_H

#include "shoal/base/error.h"

/* What a piece of the screen means. The scheme says how that looks. */
enum style {
	STYLE_PLAIN,
	STYLE_MUTED,
	STYLE_HEADING,
	STYLE_GAUGE,
	STYLE_ASKING,
	STYLE_WARNING,
	STYLE_CRITICAL,
	STYLE_COUNT
};

enum scheme {
	SCHEME_DEFAULT,
	SCHEME_LIGHT,
	SCHEME_MONO,
};

enum {
	DEFAULT_COLOUR = -1,
	LAST_COLOUR = 255,
};

struct look {
	int colour;       /* the terminal's number for it */
	int basic_colour; /* in its place, on a terminal that lacks it */
	bool bold, dim, underline, reverse;
};

struct palette {
	struct look looks[STYLE_COUNT];
};

extern const char *const style_names[];
extern const char *const scheme_names[];

struct palette palette_of(enum scheme scheme);

/* Reads words such as "bold red" or "208 underline". */
bool look_parse(const char *words, struct look *look, struct error *error);

#endif
