#include "shoal/scenario/settings/prereader.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/settings/scanner.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

struct prereader {
	struct scanner scanner;
	struct text *clean;
	int value_count, nesting;
};

struct seen_key {
	char name[SETTINGS_MAX_KEY_BYTES + 1];
	struct origin origin;
};

struct seen_keys {
	struct seen_key *keys;
	int count;
};

#define REFUSE(reader, ...)                                                                        \
	SCANNER_FAIL(&(reader)->scanner, (reader)->scanner.token.origin, __VA_ARGS__)

static bool advance(struct prereader *reader)
{
	return scanner_next(&reader->scanner);
}

static bool is_mark(const struct prereader *reader, const char *marks)
{
	const struct token *token = &reader->scanner.token;

	return token->kind == TOKEN_MARK && strchr(marks, token->text.bytes[0]);
}

static bool is_truth_value(const struct token *token)
{
	return token->kind == TOKEN_WORD && (strcasecmp(token->text.bytes, "true") == 0 ||
	                                     strcasecmp(token->text.bytes, "false") == 0);
}

/* Starts a new line of clean text whenever the typed text has. */
static void follow_line(struct prereader *reader)
{
	struct origins *origins = reader->scanner.origins;
	const struct origin origin = reader->scanner.token.origin;

	if (origins->line_count > 0) {
		const struct origin last = origins->lines[origins->line_count - 1];

		if (last.path == origin.path && last.line == origin.line)
			return;
		text_add_string(reader->clean, "\n");
	}
	APPEND(origins->lines, origins->line_count, origin);
}

static bool refuse_token(struct prereader *reader, const char *wanted)
{
	const struct token *token = &reader->scanner.token;

	if (token->kind == TOKEN_END)
		return REFUSE(reader, "the file ends too soon; expected %s", wanted);
	return REFUSE(reader, "found %s\"%.40s\"; expected %s",
	              token->kind == TOKEN_STRING ? "the quoted text " : "", text_string(&token->text),
	              wanted);
}

static bool refuse_open(struct prereader *reader, struct origin opening, const char *pair)
{
	const struct token *token = &reader->scanner.token;

	if (token->kind == TOKEN_END)
		return SCANNER_FAIL(&reader->scanner, opening, "this %c is never closed; add its %c",
		                    pair[0], pair[1]);
	return REFUSE(reader, "found \"%s\" while the %c of line %d is open; close it with %c",
	              token->text.bytes, pair[0], opening.line, pair[1]);
}

static bool copy_value(struct prereader *reader);

static bool take_key(struct prereader *reader, struct seen_keys *seen)
{
	const struct token *token = &reader->scanner.token;
	struct seen_key key = {.origin = token->origin};

	if (token->kind != TOKEN_WORD || is_truth_value(token))
		return refuse_token(reader, token->kind == TOKEN_NUMBER
		                                ? "a key, and a number may have no spaces in it"
		                            : token->kind == TOKEN_STRING ? "a key, which has no quotes"
		                                                          : "a key");
	if (seen->count == SETTINGS_MAX_GROUP_KEYS)
		return REFUSE(reader, "this group has more keys than the limit of %d",
		              SETTINGS_MAX_GROUP_KEYS);
	for (size_t i = 0; i < token->text.length; i++)
		key.name[i] = (char)tolower((unsigned char)token->text.bytes[i]);
	for (int i = 0; i < seen->count; i++)
		if (strcmp(seen->keys[i].name, key.name) == 0)
			return REFUSE(reader, "%s is set twice, here and at %s:%d; keep one", key.name,
			              seen->keys[i].origin.path, seen->keys[i].origin.line);
	APPEND(seen->keys, seen->count, key);
	follow_line(reader);
	text_printf(reader->clean, "%s=", key.name);
	if (!advance(reader))
		return false;
	return is_mark(reader, "=:") ||
	       SCANNER_FAIL(&reader->scanner, key.origin,
	                    "\"%s\" has no = after it; write key = value;", key.name);
}

static bool copy_setting(struct prereader *reader, struct seen_keys *seen)
{
	const struct token *token = &reader->scanner.token;

	if (!take_key(reader, seen) || !advance(reader))
		return false;

	const struct seen_key *key = &seen->keys[seen->count - 1];
	if (is_mark(reader, ";") || (token->kind == TOKEN_WORD && !is_truth_value(token) &&
	                             token->origin.line != key->origin.line))
		return SCANNER_FAIL(&reader->scanner, key->origin,
		                    "%s has no value; give one, or remove the key", key->name);
	if (token->kind == TOKEN_NUMBER && token->comma_then_digit)
		return REFUSE(reader,
		              "there is a comma in the number after \"%.40s\"; write a decimal point, "
		              "and nothing between thousands",
		              token->text.bytes);
	if (!copy_value(reader))
		return false;
	text_add_string(reader->clean, ";");
	while (is_mark(reader, ";,"))
		if (!advance(reader))
			return false;
	return true;
}

/* Stops at the first bracket, or at the end. */
static bool copy_settings(struct prereader *reader)
{
	struct seen_keys seen = {0};
	bool valid = true;

	while (valid && reader->scanner.token.kind != TOKEN_END && !is_mark(reader, "{}()[]"))
		valid = copy_setting(reader, &seen);
	free(seen.keys);
	return valid;
}

static bool copy_group(struct prereader *reader)
{
	const struct origin opening = reader->scanner.token.origin;

	text_add_string(reader->clean, "{");
	if (!advance(reader) || !copy_settings(reader))
		return false;
	text_add_string(reader->clean, "}");
	return is_mark(reader, "}") || refuse_open(reader, opening, "{}");
}

static bool copy_list(struct prereader *reader)
{
	const struct token *token = &reader->scanner.token;
	const struct origin opening = token->origin;
	const char *pair = is_mark(reader, "(") ? "()" : "[]";
	bool may_go_on = true;

	text_add_string(reader->clean, "(");
	if (!advance(reader))
		return false;
	for (int count = 0; !is_mark(reader, pair + 1); count++) {
		if (token->kind == TOKEN_END || is_mark(reader, "})]") ||
		    (token->kind == TOKEN_WORD && count > 0 && !may_go_on))
			return refuse_open(reader, opening, pair);
		if (!may_go_on)
			return refuse_token(reader, "a comma between the items of a list");
		text_add_string(reader->clean, count ? "," : "");
		if (!copy_value(reader))
			return false;
		may_go_on = is_mark(reader, ",");
		if (may_go_on && !advance(reader))
			return false;
	}
	text_add_string(reader->clean, ")");
	return true;
}

static bool copy_scalar(struct prereader *reader)
{
	const struct token *token = &reader->scanner.token;

	if (token->kind == TOKEN_STRING)
		settings_add_quoted(reader->clean, text_string(&token->text));
	else if (token->kind == TOKEN_NUMBER)
		text_printf(reader->clean, "%.16e", token->number);
	else if (is_truth_value(token))
		text_add_string(reader->clean, token->text.bytes);
	else if (token->kind == TOKEN_WORD)
		return REFUSE(reader, "%s is not a number, true or false; put text in quotes: \"%s\"",
		              token->text.bytes, token->text.bytes);
	else
		return refuse_token(reader, "a value");
	return true;
}

static bool copy_value(struct prereader *reader)
{
	if (++reader->value_count > SETTINGS_MAX_VALUES)
		return REFUSE(reader, "there are more values than the limit of %d", SETTINGS_MAX_VALUES);
	follow_line(reader);
	if (!is_mark(reader, "{(["))
		return copy_scalar(reader) && advance(reader);
	if (++reader->nesting > SETTINGS_MAX_NESTING)
		return REFUSE(reader, "groups and lists are nested past the limit of %d",
		              SETTINGS_MAX_NESTING);

	const bool valid = is_mark(reader, "{") ? copy_group(reader) : copy_list(reader);
	reader->nesting--;
	return valid && advance(reader);
}

bool preread(const char *bytes, size_t length, const char *path, struct text *clean,
             struct origins *origins, struct error *error)
{
	struct prereader reader = {.scanner = {.origins = origins, .error = error}, .clean = clean};
	const bool valid = scanner_open(&reader.scanner, bytes, length, path) && advance(&reader) &&
	                   copy_settings(&reader) &&
	                   (reader.scanner.token.kind == TOKEN_END ||
	                    refuse_token(&reader, "a key, as no group or list is open"));

	scanner_close(&reader.scanner);
	return valid;
}
