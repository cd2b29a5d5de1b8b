#include "shoal/scenario/stations/date.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/scenario/stations/cell.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define DIGITS "0123456789"
#define SECONDS_PER_DAY 86400.0
#define SPREADSHEET_DAY_OF_1970 25569

enum {
	MOST_FIELDS = 6,
};

/* The numbers of a date and time, in the order typed. */
struct fields {
	int values[MOST_FIELDS], digits[MOST_FIELDS], count;
	int named_month; /* from 1; it is not among the values */
	int offset_minutes;
	char half_day; /* 'a', 'p' or 0 */
	bool has_points, has_clock;
};

static const char *take_word(const char *at, struct fields *fields)
{
	static const char *const months[] = {"jan", "feb", "mar", "apr", "may", "jun",
	                                     "jul", "aug", "sep", "oct", "nov", "dec"};

	for (int i = 0; i < COUNT_OF(months); i++)
		if (strncasecmp(at, months[i], 3) == 0)
			fields->named_month = i + 1;
	if (strncasecmp(at, "am", 2) == 0 || strncasecmp(at, "pm", 2) == 0)
		fields->half_day = (char)tolower((unsigned char)*at);
	while (isalpha((unsigned char)*at))
		at++;
	return at;
}

static int read_digits(const char *at, int count)
{
	int value = 0;

	for (int i = 0; i < count && isdigit((unsigned char)at[i]); i++)
		value = 10 * value + (at[i] - '0');
	return value;
}

static const char *take_number(const char *at, struct fields *fields)
{
	const int length = (int)strspn(at, DIGITS);
	const bool is_run_together = fields->count == 0 && length >= 8;
	const int taken = is_run_together ? 4 : fields->count > 0 && length > 4 ? 2 : length;

	for (int done = 0; done < length && fields->count < MOST_FIELDS;) {
		const int digits = done ? 2 : taken < 9 ? taken : 9;

		fields->digits[fields->count] = digits;
		fields->values[fields->count++] = read_digits(at + done, digits);
		done += digits;
	}
	return at + length;
}

static struct fields read_fields(const char *at)
{
	struct fields fields = {0};

	while (*at) {
		if (isdigit((unsigned char)*at)) {
			at = take_number(at, &fields);
		} else if (isalpha((unsigned char)*at)) {
			at = take_word(at, &fields);
		} else if (fields.has_clock && (*at == '+' || *at == '-') && strspn(at + 1, DIGITS) >= 2) {
			const int minutes =
			    60 * read_digits(at + 1, 2) + read_digits(at + 3 + (at[3] == ':'), 2);

			fields.offset_minutes = *at == '+' ? minutes : -minutes;
			break;
		} else {
			fields.has_points |= *at == '.' && fields.count == 1;
			fields.has_clock |= *at == ':';
			at++;
		}
	}
	return fields;
}

/* Returns how many fields the date took. */
static int read_day(const struct fields *fields, enum date_order order, struct tm *time)
{
	const int *values = fields->values;
	const bool year_first = fields->digits[0] == 4;

	if (fields->named_month) {
		const bool has_day = fields->count > 1;

		time->tm_year = values[has_day && !year_first];
		time->tm_mon = fields->named_month;
		time->tm_mday = has_day ? values[year_first] : 1;
		return 2;
	}
	if (year_first) {
		const bool by_day_of_year = fields->digits[1] == 3;

		time->tm_year = values[0];
		time->tm_mon = by_day_of_year || fields->count < 2 ? 1 : values[1];
		time->tm_mday = by_day_of_year ? 1 : fields->count < 3 ? 1 : values[2];
		time->tm_yday = by_day_of_year ? values[1] - 1 : 0;
		return by_day_of_year ? 2 : 3;
	}
	const bool day_first = order != DATES_MONTH_FIRST || fields->has_points;
	time->tm_year = values[2];
	time->tm_mon = fields->count < 3 ? 0 : values[day_first];
	time->tm_mday = values[!day_first];
	return 3;
}

/* A lone number: a year, a spreadsheet's count of days, or seconds or milliseconds since 1970. */
static double from_number(double number)
{
	if (number >= 1900 && number < 2200)
		return (number - 1970) * 365.2425 * SECONDS_PER_DAY;
	if (number >= 10000 && number < 100000)
		return (number - SPREADSHEET_DAY_OF_1970) * SECONDS_PER_DAY;
	return number >= 1e8 && number < 1e10    ? number
	       : number >= 1e11 && number < 1e13 ? number / 1000
	                                         : NAN;
}

double date_parse(const char *cell, enum date_order order)
{
	const struct plain plain = cell_plain(cell);
	const struct fields fields = read_fields(plain.text);
	struct tm time = {0};
	struct quantity number;

	if (!fields.has_clock && !fields.named_month &&
	    strspn(plain.text, DIGITS ".,") == strlen(plain.text) &&
	    cell_quantity(plain.text, false, &number) && !isnan(from_number(number.value)))
		return from_number(number.value);

	const int *clock = fields.values + read_day(&fields, order, &time);
	const bool is_code = fields.count == 1 && fields.digits[0] != 4; /* such as MAR01 */
	if (fields.count == 0 || is_code || (fields.has_clock && fields.count <= 3) ||
	    time.tm_mon < 1 || time.tm_mon > 12 || time.tm_mday < 1 || time.tm_mday > 31 ||
	    time.tm_year > 9999)
		return NAN;

	const int hour = fields.half_day ? clock[0] % 12 + 12 * (fields.half_day == 'p') : clock[0];
	const double seconds = time.tm_yday * SECONDS_PER_DAY + hour * SECONDS_PER_H +
	                       (clock[1] - fields.offset_minutes) * 60.0 + clock[2];
	time.tm_year += time.tm_year < 70 ? 100 : time.tm_year < 100 ? 0 : -1900;
	time.tm_mon--;
	return (double)timegm(&time) + seconds;
}
