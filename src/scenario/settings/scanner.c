#include "shoal/scenario/settings/scanner.h"

#include "shoal/base/decode.h"
#include "shoal/base/memory.h"
#include "shoal/base/system.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS "0123456789"

#define REFUSE(scanner, ...) SCANNER_FAIL(scanner, (scanner)->token.origin, __VA_ARGS__)

static struct source *current(struct scanner *scanner)
{
	return &scanner->sources[scanner->source_count - 1];
}

/* Returns the next character's length. The text is valid UTF-8, and ends in a NUL. */
static size_t peek(const struct source *source, uint32_t *code_point)
{
	return utf8_next(source->at, 4, code_point);
}

bool scanner_open(struct scanner *scanner, const char *bytes, size_t length, const char *path)
{
	struct origins *origins = scanner->origins;
	struct source *source = &scanner->sources[scanner->source_count++];
	struct decoding decoding = {0};

	APPEND(origins->paths, origins->path_count, memory_string(path));
	*source = (struct source){.origin = {origins->paths[origins->path_count - 1], 1}};
	scanner->total_bytes += length;
	if (scanner->total_bytes > SETTINGS_MAX_BYTES)
		return FAIL(scanner->error,
		            "%s: the text, with all that is included, is past the limit of %d MiB", path,
		            SETTINGS_MAX_BYTES >> 20);
	if (!decode_text(bytes, length, path, &decoding, &source->text, scanner->error))
		return false;
	source->at = source->text.bytes;
	return true;
}

void scanner_close(struct scanner *scanner)
{
	while (scanner->source_count > 0)
		text_free(&scanner->sources[--scanner->source_count].text);
	text_free(&scanner->token.text);
}

/* An opening inside a comment means that an earlier one was left open, and has taken the text
 * between them with it. */
static bool skip_block_comment(struct scanner *scanner, struct source *source)
{
	const struct origin start = source->origin;

	for (source->at += 2; strncmp(source->at, "*/", 2) != 0; source->at++) {
		const bool reopens = source->at[0] == '/' && source->at[1] == '*' && source->at[2] != '/' &&
		                     isspace((unsigned char)source->at[-1]);

		if (reopens)
			return SCANNER_FAIL(scanner, start,
			                    "this comment is still open at the /* on line %d; close it with */",
			                    source->origin.line);
		if (*source->at == '\0')
			return SCANNER_FAIL(scanner, start, "this comment is never closed; end it with */");
		source->origin.line += *source->at == '\n';
	}
	source->at += 2;
	return true;
}

static bool skip_blanks(struct scanner *scanner)
{
	for (struct source *source = current(scanner);;) {
		uint32_t next = 0;
		const size_t size = peek(source, &next);

		if (next == '#' || strncmp(source->at, "//", 2) == 0) {
			source->at += strcspn(source->at, "\n");
		} else if (strncmp(source->at, "/*", 2) == 0) {
			if (!skip_block_comment(scanner, source))
				return false;
		} else if (code_point_is_space(next)) {
			source->origin.line += next == '\n';
			source->at += size;
		} else {
			scanner->token.origin = source->origin;
			return true;
		}
	}
}

/* As in libconfig, a backslash that starts no escape stands for itself. */
static char take_escape(struct source *source)
{
	static const char letters[] = "\\\"nrtf", meanings[] = "\\\"\n\r\t\f";
	const char *at = source->at + 1, *letter = *at ? strchr(letters, *at) : NULL;

	if (letter) {
		source->at += 2;
		return meanings[letter - letters];
	}
	if ((*at == 'x' || *at == 'X') && isxdigit((unsigned char)at[1]) &&
	    isxdigit((unsigned char)at[2])) {
		source->at += 4;
		return (char)strtol((const char[]){at[1], at[2], '\0'}, NULL, 16);
	}
	return *source->at++;
}

/* Between straight quotes, a curly one is part of the text. */
static bool take_quoted(struct scanner *scanner, struct text *bytes)
{
	struct source *source = current(scanner);
	uint32_t opening = 0, next = 0;

	source->at += peek(source, &opening);
	while (bytes->length <= SETTINGS_MAX_STRING_BYTES) {
		const size_t size = peek(source, &next);

		if (next == '\0' || next == '\n')
			return REFUSE(scanner, "a quote on this line is never closed; add or remove a \"");
		if (next == '\\') {
			const char byte = take_escape(source);

			if (byte == '\0')
				return REFUSE(scanner, "\\x00 is a NUL, which has no place in text; remove it");
			text_add(bytes, &byte, 1);
			continue;
		}
		source->at += size;
		if (opening == '"' ? next == '"' : code_point_is_double_quote(next))
			return true;
		text_add_code_point(bytes, next);
	}
	return REFUSE(scanner, "this text is longer than the limit of %d bytes",
	              SETTINGS_MAX_STRING_BYTES);
}

/* Strings that follow each other are one. */
static bool scan_string(struct scanner *scanner)
{
	const struct origin start = scanner->token.origin;
	struct text bytes = {0};
	uint32_t next = '"';
	bool valid = true;

	while (valid && code_point_is_double_quote(next)) {
		valid = take_quoted(scanner, &bytes) && skip_blanks(scanner);
		peek(current(scanner), &next);
	}
	decode_loose_utf8(text_string(&bytes), bytes.length, &scanner->token.text);
	text_free(&bytes);
	scanner->token.kind = TOKEN_STRING;
	scanner->token.origin = start;
	return valid;
}

static bool scan_number(struct scanner *scanner)
{
	struct source *source = current(scanner);
	struct token *token = &scanner->token;
	uint32_t next = 0;
	const size_t size = peek(source, &next);
	char *end;

	if (code_point_is_minus(next)) {
		text_add_string(&token->text, "-");
		source->at += size;
	}
	const size_t length = strspn(source->at, DIGITS LETTERS "._+-'");
	text_add(&token->text, source->at, length);
	source->at += length;

	const char *typed = token->text.bytes;
	token->kind = TOKEN_NUMBER;
	token->number = strtod(typed, &end);
	token->comma_then_digit = source->at[0] == ',' && isdigit((unsigned char)source->at[1]);
	if (end == typed || !strpbrk(typed, DIGITS) || isnan(token->number))
		return REFUSE(scanner, "\"%.40s\" is not a number; write digits, as in 0.5", typed);
	if (*end && strcmp(end, "L") != 0 && strcmp(end, "LL") != 0)
		return REFUSE(scanner, "\"%.40s\" is not a number; %s", typed,
		              isalpha((unsigned char)*end)
		                  ? "leave out the unit, which is in the key's name, or put text in quotes"
		                  : "write it with one point at most and no separators, as in 1620.5");
	if (!isfinite(token->number))
		return REFUSE(scanner, "%.40s is too large for a number; stay below 1e308", typed);
	return true;
}

static bool scan_word(struct scanner *scanner)
{
	struct source *source = current(scanner);
	const size_t length = strspn(source->at, LETTERS DIGITS "_-*");

	if (length > SETTINGS_MAX_KEY_BYTES)
		return REFUSE(scanner, "\"%.20s...\" is longer than the limit of %d letters for a key",
		              source->at, SETTINGS_MAX_KEY_BYTES);
	scanner->token.kind = TOKEN_WORD;
	text_add(&scanner->token.text, source->at, length);
	source->at += length;
	return true;
}

static bool open_included(struct scanner *scanner, const char *path)
{
	struct text bytes = {0};
	struct stat status;

	if (scanner->source_count > SETTINGS_MAX_INCLUDE_DEPTH)
		return REFUSE(scanner, "includes are nested past the limit of %d; does %s include itself?",
		              SETTINGS_MAX_INCLUDE_DEPTH, path);
	if (scanner->origins->path_count > SETTINGS_MAX_INCLUDES)
		return REFUSE(scanner, "there are more includes than the limit of %d",
		              SETTINGS_MAX_INCLUDES);
	if (stat(path, &status) != 0)
		return REFUSE(scanner, "cannot include %s: %s", path, strerror(errno));
	if (!S_ISREG(status.st_mode))
		return REFUSE(scanner, "cannot include %s: it is %s; name a regular file", path,
		              S_ISDIR(status.st_mode) ? "a folder" : "a pipe or a device");

	const bool opened = (read_file(path, SETTINGS_MAX_BYTES, &bytes, scanner->error) ||
	                     REFUSE(scanner, "cannot include %s", scanner->error->message)) &&
	                    scanner_open(scanner, text_string(&bytes), bytes.length, path);
	text_free(&bytes);
	return opened;
}

static bool scan_include(struct scanner *scanner)
{
	struct source *source = current(scanner);
	const char *including = source->origin.path, *slash = strrchr(including, '/');
	struct text name = {0}, path = {0};
	uint32_t next = 0;

	source->at += strlen("@include");
	if (!skip_blanks(scanner))
		return false;
	peek(source, &next);
	if (!code_point_is_double_quote(next))
		return REFUSE(scanner, "@include needs a file's name in quotes: @include \"fleet.cfg\"");

	bool valid = take_quoted(scanner, &name);
	if (slash && text_string(&name)[0] != '/')
		text_add(&path, including, slash + 1 - including);
	text_add_string(&path, text_string(&name));
	source->at += valid && *source->at == ';';
	valid = valid && open_included(scanner, path.bytes);
	text_free(&name);
	text_free(&path);
	return valid;
}

static bool refuse_character(struct scanner *scanner, uint32_t code_point, size_t size)
{
	const char *at = current(scanner)->at;

	if (code_point == '\'' || code_point == 0x2018 || code_point == 0x2019)
		return REFUSE(scanner, "single quotes do not hold text; use double quotes");
	if (strncmp(at, "*/", 2) == 0)
		return REFUSE(scanner, "this */ closes no comment; remove it");
	return REFUSE(scanner,
	              "\"%.*s\" (U+%04X) has no meaning here; remove it, or put text in quotes",
	              (int)size, at, code_point);
}

static bool scan_token(struct scanner *scanner)
{
	struct source *source = current(scanner);
	uint32_t next = 0;
	const size_t size = peek(source, &next);

	if (code_point_is_double_quote(next))
		return scan_string(scanner);
	if (code_point_is_minus(next) || strchr(DIGITS "+.", *source->at))
		return scan_number(scanner);
	if (strchr(LETTERS, *source->at))
		return scan_word(scanner);
	if (!strchr("=:;,{}()[]", *source->at))
		return refuse_character(scanner, next, size);
	scanner->token.kind = TOKEN_MARK;
	text_add(&scanner->token.text, source->at++, 1);
	return true;
}

bool scanner_next(struct scanner *scanner)
{
	text_truncate(&scanner->token.text, 0);
	while (skip_blanks(scanner)) {
		struct source *source = current(scanner);

		if (strncasecmp(source->at, "@include", strlen("@include")) == 0) {
			if (!scan_include(scanner))
				return false;
		} else if (*source->at) {
			return scan_token(scanner);
		} else if (scanner->source_count > 1) {
			text_free(&source->text);
			scanner->source_count--;
		} else {
			scanner->token.kind = TOKEN_END;
			return true;
		}
	}
	return false;
}
