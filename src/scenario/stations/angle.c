#include "shoal/scenario/stations/angle.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/scenario/stations/cell.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

struct parts {
	double values[3];
	int count;
	int whole_digits; /* of the first */
	bool negative, has_fraction, has_hyphens, has_letter_units;
	bool has_degree_mark;
	struct angle angle;
};

static bool take_number(const char **at, struct parts *parts)
{
	const size_t whole = strspn(*at, DIGITS);
	const bool has_mark =
	    (*at)[whole] == '.' || ((*at)[whole] == ',' && isdigit((unsigned char)(*at)[whole + 1]));
	const size_t length = whole + (has_mark ? 1 + strspn(*at + whole + 1, DIGITS) : 0);
	char number[sizeof(struct plain)];

	if (parts->count == 3 || parts->has_fraction)
		return false;
	memcpy(number, *at, length);
	number[length] = '\0';
	if (has_mark)
		number[whole] = '.';
	if (parts->count == 0)
		parts->whole_digits = (int)whole;
	parts->has_fraction = has_mark;
	*at += length;
	return parse_number(number, &parts->values[parts->count++]);
}

static bool is_word(const char *at, size_t length, const char *word)
{
	return strncasecmp(at, word, length) == 0 && (length == 1 || length >= 3);
}

static bool take_word(const char **at, struct parts *parts)
{
	static const char *const units[] = {"degrees", "minutes", "seconds"};
	static const char *const hemispheres[] = {"north", "south", "east", "west"};
	const char *word = *at;
	size_t length = 0;

	while (isalpha((unsigned char)word[length]))
		length++;
	/* In 56d21m17sN, the first s is the seconds and not the south. */
	if (parts->count == 3 && parts->has_letter_units && *word == 's' && length <= 2 &&
	    isdigit((unsigned char)word[-1])) {
		++*at;
		return true;
	}
	*at += length;
	/* A raised o for the degree sign, or what is left of one that was decoded twice. */
	if (parts->count == 1 && length == 1 &&
	    (*word == 'A' ? **at == DEGREE_MARK
	                  : *word == 'o' && isdigit((unsigned char)word[-1]) && cell_has_digit(*at)))
		return true;
	if (parts->count > 0 && is_word(word, length, units[parts->count - 1]) &&
	    (parts->count == 2 || length > 1 || (parts->count == 1 && *word == 'd'))) {
		parts->has_letter_units = parts->angle.is_marked = true;
		return true;
	}
	for (int i = 0; i < COUNT_OF(hemispheres); i++) {
		if (is_word(word, length, hemispheres[i]) && parts->angle.axis == AXIS_UNKNOWN) {
			parts->angle.axis = i < 2 ? AXIS_LAT : AXIS_LON;
			parts->angle.is_marked = true;
			parts->negative |= i % 2 == 1;
			*at += **at == '.' && !isdigit((unsigned char)(*at)[1]);
			return true;
		}
	}
	return false;
}

static bool take_mark(const char **at, struct parts *parts)
{
	const char mark = *(*at)++;

	/* A sign that was lost to an encoding has become a question mark. */
	if ((mark == '-' || mark == '?') && parts->count > 0 && **at)
		parts->has_hyphens = true;
	else if (mark == '-' || (mark == '(' && parts->count == 0))
		parts->negative = true;
	else if (mark == DEGREE_MARK)
		parts->has_degree_mark = parts->angle.is_marked = true;
	else
		return strchr(" '\":+)", mark);
	return mark != DEGREE_MARK || parts->count == 1;
}

/* NMEA runs degrees and minutes together, as in 5621.28N, and notices to mariners the seconds too:
 * 562117N. */
static void part_digits(struct parts *parts)
{
	const int degree_digits = parts->angle.axis == AXIS_LAT ? 2 : 3;
	const int extra = parts->whole_digits == degree_digits + 4 ? 2 : parts->whole_digits >= 4;

	for (int i = extra; i > 0; i--) {
		parts->values[i] = fmod(parts->values[0], 100);
		parts->values[0] = floor(parts->values[0] / 100);
	}
}

static bool add_up(struct parts *parts)
{
	const double *values = parts->values;
	const bool has_hemisphere = parts->angle.axis != AXIS_UNKNOWN;

	/* S1 and 12E are more often the names of stations. */
	const bool may_be_name =
	    parts->count == 1 && parts->whole_digits < 4 && !parts->has_degree_mark;

	if (parts->count == 1 && has_hemisphere)
		part_digits(parts);

	const double degrees = values[0] + values[1] / 60 + values[2] / 3600;
	const bool is_decimal = values[1] == 0 && values[2] == 0;

	parts->angle.degrees =
	    (is_decimal ? degrees : round(degrees * 1e9) / 1e9) * (parts->negative ? -1 : 1);
	parts->angle.parts = parts->count;
	parts->angle.is_fine = (parts->angle.is_marked && !may_be_name) || parts->has_fraction;
	return parts->count > 0 && degrees <= 360 && values[1] < 60 && values[2] <= 60 &&
	       (has_hemisphere || !parts->has_hyphens);
}

static bool parse_plain(const char *text, struct angle *angle)
{
	struct parts parts = {.angle.axis = AXIS_UNKNOWN};
	double value;

	if (parse_number(text, &value) && fabs(value) <= 360) {
		*angle = (struct angle){value, AXIS_UNKNOWN, 1, .is_fine = strchr(text, '.') != NULL};
		return true;
	}
	for (const char *at = text; *at;) {
		const bool valid = isdigit((unsigned char)*at) || *at == '.' || *at == ','
		                       ? take_number(&at, &parts)
		                   : isalpha((unsigned char)*at) ? take_word(&at, &parts)
		                                                 : take_mark(&at, &parts);
		if (!valid)
			return false;
	}
	if (!add_up(&parts))
		return false;
	*angle = parts.angle;
	return true;
}

/* Charts put the mark over the decimal point: 21'.3 is 21.3'. */
static struct plain plain_angle(const char *cell)
{
	static const char marks[] = {DEGREE_MARK, '\'', '"', '\0'};
	struct plain plain = cell_plain(cell);

	for (char *at = strpbrk(plain.text, marks); at; at = strpbrk(at + 1, marks)) {
		const size_t digits = at[1] == '.' ? strspn(at + 2, DIGITS) : 0;
		const char mark = *at;

		if (digits == 0 || at == plain.text || !isdigit((unsigned char)at[-1]))
			continue;
		memmove(at, at + 1, 1 + digits);
		at += 1 + digits;
		*at = mark;
	}
	return plain;
}

bool angle_parse(const char *cell, struct angle *angle)
{
	struct plain plain = plain_angle(cell);
	char *comma = strchr(plain.text, ',');

	/* A spreadsheet's 5,63E+01. */
	if (comma && (strstr(comma, "E+") || strstr(comma, "E-") || strstr(comma, "e+")))
		*comma = '.';
	return plain.whole && parse_plain(plain.text, angle);
}

static bool parse_point(char *text, struct angle pair[2])
{
	const char *blanks = " ()";
	char *rest = strchr(text, '(');

	for (int i = 0; rest && i < 2; i++) {
		const char *number = strtok_r(i == 0 ? rest : NULL, blanks, &rest);

		if (!number || !parse_plain(number, &pair[i]))
			return false;
		pair[i].axis = i == 0 ? AXIS_LON : AXIS_LAT;
	}
	return rest != NULL;
}

static bool is_pair(const struct angle pair[2])
{
	const bool has_letters = pair[0].axis != AXIS_UNKNOWN;

	return pair[0].parts == pair[1].parts &&
	       (has_letters || (pair[0].is_fine && pair[1].is_fine)) &&
	       has_letters == (pair[1].axis != AXIS_UNKNOWN) &&
	       (!has_letters || pair[0].axis != pair[1].axis);
}

bool angle_parse_pair(const char *cell, struct angle pair[2])
{
	struct plain plain = plain_angle(cell);
	char *text = plain.text + strspn(plain.text, "([");

	if (!plain.whole)
		return false;
	if (strcasestr(text, "POINT"))
		return parse_point(text, pair);
	/* NOAA's list of buoys repeats the position in brackets. */
	text[strcspn(text, "()]")] = '\0';
	for (char *gap = strpbrk(text, " ,;/"); gap; gap = strpbrk(gap + 1, " ,;/")) {
		const char mark = *gap;

		*gap = '\0';
		if (parse_plain(text, &pair[0]) && parse_plain(gap + 1, &pair[1]) && is_pair(pair))
			return true;
		*gap = mark;
	}
	return false;
}

double longitude_wrap(double degrees)
{
	if (fabs(degrees) <= 180)
		return degrees;
	return round((degrees - copysign(360, degrees)) * 1e11) / 1e11;
}
