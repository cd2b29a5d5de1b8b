#ifndef SHOAL_SCENARIO_SETTINGS_SCANNER_H
#define SHOAL_SCENARIO_SETTINGS_SCANNER_H

#include "shoal/base/text.h"
#include "shoal/scenario/settings.h"

/* The tokens of a libconfig file and of the files that it includes. */

enum token_kind {
	TOKEN_END,
	TOKEN_MARK, /* one of = : ; , { } ( ) [ ] */
	TOKEN_WORD,
	TOKEN_NUMBER,
	TOKEN_STRING,
};

struct token {
	enum token_kind kind;
	struct origin origin;
	struct text text; /* as typed; for a string, what it stands for */
	double number;
	bool comma_then_digit; /* follows a number at once, as in 1,5 */
};

struct source {
	struct text text;
	const char *at;
	struct origin origin;
};

struct scanner {
	struct token token;
	struct source sources[SETTINGS_MAX_INCLUDE_DEPTH + 1];
	int source_count;
	size_t total_bytes;
	struct origins *origins; /* keeps the paths */
	struct error *error;
};

/* Set `origins` and `error` first, and close the scanner whether or not this succeeds. */
bool scanner_open(struct scanner *scanner, const char *bytes, size_t length, const char *path);
bool scanner_next(struct scanner *scanner);
void scanner_close(struct scanner *scanner);

#define SCANNER_FAIL(scanner, origin, ...)                                                         \
	(error_set((scanner)->error, __VA_ARGS__), origin_blame(origin, (scanner)->error), false)

#endif
