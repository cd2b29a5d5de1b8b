#include "shoal/scenario/stations/cell.h"

#include "shoal/base/decode.h"
#include "shoal/base/units.h"
#include "shoal/base/words.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

/* 0 if the character has no ASCII kin. */
static char ascii_kin(uint32_t code_point)
{
	static const char latin_1[] =
	    "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYTsaaaaaaaceeeeiiiidnooooo/ouuuuyty";

	if (code_point_is_space(code_point))
		return ' ';
	if (code_point < 0x80)
		return (char)code_point;
	if (code_point >= 0xff01 && code_point <= 0xff5e)
		return (char)(code_point - 0xff01 + '!');
	if (code_point >= 0xc0 && code_point <= 0xff)
		return latin_1[code_point - 0xc0];
	if (code_point == 0xfffd)
		return '?';
	if (code_point == 0xb0 || code_point == 0xba || code_point == 0x2da)
		return DEGREE_MARK;
	if (code_point == 0xb4 || code_point == 0x2018 || code_point == 0x2019 || code_point == 0x2032)
		return '\'';
	return code_point_is_minus(code_point) ? '-' : code_point_is_double_quote(code_point) ? '"' : 0;
}

struct plain cell_plain(const char *cell)
{
	struct plain plain;
	size_t length = 0;

	while (*cell && length + 4 < sizeof plain.text) {
		uint32_t code_point = (unsigned char)*cell;
		const size_t valid = code_point < 0x80 ? 1 : utf8_next(cell, 4, &code_point);
		const size_t size = valid ? valid : 1;
		const char kin = ascii_kin(code_point);

		memcpy(plain.text + length, kin ? &kin : cell, kin ? 1 : size);
		length += kin ? 1 : size;
		cell += size;
	}
	plain.text[length] = '\0';
	plain.whole = *cell == '\0';
	return plain;
}

bool cell_is_missing(const char *cell)
{
	static const char *const words[] = {"",     "nan", "-nan", "na",   "n/a",  "#n/a",
	                                    "n.a.", "nd",  "null", "none", "nil",  "unknown",
	                                    "tbd",  "-",   "--",   "?",    "<na>", NULL};

	return !isdigit((unsigned char)*cell) && words_find(words, cell_plain(cell).text) >= 0;
}

bool cell_has_digit(const char *cell)
{
	return strpbrk(cell, DIGITS) || strpbrk(cell_plain(cell).text, DIGITS);
}

bool is_fill_value(double value)
{
	return trunc(value) == -999 || trunc(value) == -9999 || trunc(value) == -99999;
}

/* The length of the digits at `at` with the marks between them. */
static size_t number_length(const char *at)
{
	size_t length = 0;

	while (isdigit((unsigned char)at[length]) || at[length] == '.' || at[length] == ',' ||
	       (length > 0 && (at[length] == ' ' || at[length] == '\'') &&
	        strspn(at + length + 1, DIGITS) == 3))
		length++;
	return length;
}

/* The index of the decimal mark, or `length`. */
static size_t find_decimal_mark(const char *at, size_t length, bool decimal_comma)
{
	size_t last = length;
	int commas = 0, points = 0;

	for (size_t i = 0; i < length; i++) {
		commas += at[i] == ',';
		points += at[i] == '.';
		last = at[i] == ',' || at[i] == '.' ? i : last;
	}
	if (commas + points != 1)
		return commas && points ? last : length;

	const bool could_group = length - last == 4 && last >= 1 && last <= 3 && at[0] != '0';
	return could_group && (at[last] == ',') != decimal_comma ? length : last;
}

static bool take_number(const char **at, bool decimal_comma, double *value)
{
	const char *digits = *at;
	const size_t length = number_length(digits);
	const size_t mark = find_decimal_mark(digits, length, decimal_comma);
	char clean[sizeof(struct plain)];
	size_t count = 0;

	for (size_t i = 0; i < length; i++) {
		if (isdigit((unsigned char)digits[i]) || i == mark)
			clean[count++] = i == mark ? '.' : digits[i];
		else if (strspn(digits + i + 1, DIGITS) != 3)
			return false;
	}
	*at += length;
	if (**at == 'e' || **at == 'E') {
		const size_t exponent = 1 + strspn(*at + 1, "+-" DIGITS);

		memcpy(clean + count, *at, exponent);
		count += exponent;
		*at += exponent;
	}
	clean[count] = '\0';
	return parse_number(clean, value);
}

bool cell_quantity(const char *cell, bool decimal_comma, struct quantity *quantity)
{
	struct plain plain = cell_plain(cell);
	const char *at = plain.text + strspn(plain.text, "~' ");
	const size_t length = strlen(plain.text);
	bool negative = *at == '-';

	/* Accountants write (12) and 12-. */
	if (length > 1 && plain.text[length - 1] == (*at == '(' ? ')' : '-')) {
		negative = true;
		plain.text[length - 1] = '\0';
	}
	at += *at == '-' || *at == '+' || *at == '(';
	if (!plain.whole || !take_number(&at, decimal_comma, &quantity->value))
		return false;
	quantity->value *= negative ? -1 : 1;
	at += strspn(at, " ");
	STRING_COPY(quantity->unit, at);
	return !strpbrk(at, DIGITS);
}
