#include "shoal/console/style.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/base/words.h"

#include <string.h>

enum {
	RED = 1,
	YELLOW = 3,
	BLUE,
	MAGENTA,
	CYAN,
	WHITE,
	AZURE = 32,
	SLATE = 66,
	AMBER = 172,
	SCARLET = 196,
};

enum {
	WORD_DEFAULT = WHITE + 1,
	WORD_BOLD,
	WORD_DIM,
	WORD_UNDERLINE,
	WORD_REVERSE,
};

static const char *const look_words[] = {"black",   "red",       "green",   "yellow",  "blue",
                                         "magenta", "cyan",      "white",   "default", "bold",
                                         "dim",     "underline", "reverse", NULL};

const char *const style_names[] = {"plain",  "muted",   "heading",  "gauge",
                                   "asking", "warning", "critical", NULL};
const char *const scheme_names[] = {"default", "light", "mono", NULL};

/* The middle tones can be read on any background; the basic yellow and cyan only on a dark one. */
struct palette palette_of(enum scheme scheme)
{
	const bool light = scheme == SCHEME_LIGHT;
	struct palette palette = {{
	    [STYLE_PLAIN] = {DEFAULT_COLOUR, DEFAULT_COLOUR},
	    [STYLE_MUTED] = {DEFAULT_COLOUR, DEFAULT_COLOUR, .dim = true},
	    [STYLE_HEADING] = {DEFAULT_COLOUR, DEFAULT_COLOUR, .bold = true},
	    [STYLE_GAUGE] = {SLATE, DEFAULT_COLOUR},
	    [STYLE_ASKING] = {light ? BLUE : AZURE, light ? BLUE : CYAN, .bold = true},
	    [STYLE_WARNING] = {light ? MAGENTA : AMBER, light ? MAGENTA : YELLOW, .bold = true},
	    [STYLE_CRITICAL] = {light ? RED : SCARLET, RED, .bold = true},
	}};

	for (enum style style = 0; scheme == SCHEME_MONO && style < STYLE_COUNT; style++)
		palette.looks[style].colour = palette.looks[style].basic_colour = DEFAULT_COLOUR;
	return palette;
}

static bool add_word(const char *word, struct look *look, struct error *error)
{
	long long number;
	int index;

	if (parse_integer(word, &number)) {
		if (number < 0 || number > LAST_COLOUR)
			return FAIL(error, "there is no colour %s; they run from 0 to %d", word, LAST_COLOUR);
		look->colour = (int)number;
		return true;
	}
	if (!words_parse(look_words, "colour or attribute", word, &index, error))
		return false;
	if (index <= WORD_DEFAULT)
		look->colour = index == WORD_DEFAULT ? DEFAULT_COLOUR : index;
	look->bold |= index == WORD_BOLD;
	look->dim |= index == WORD_DIM;
	look->underline |= index == WORD_UNDERLINE;
	look->reverse |= index == WORD_REVERSE;
	return true;
}

bool look_parse(const char *words, struct look *look, struct error *error)
{
	char *copy = memory_string(words), *rest;
	bool ok = true;

	*look = (struct look){.colour = DEFAULT_COLOUR, .basic_colour = DEFAULT_COLOUR};
	for (const char *word = strtok_r(copy, " ,", &rest); ok && word;
	     word = strtok_r(NULL, " ,", &rest))
		ok = add_word(word, look, error);
	free(copy);
	return ok;
}
