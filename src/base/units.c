#include "shoal/base/units.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define LONGEST_SHOWN_H 2.4e6

struct label format_span(double hours)
{
	struct label label;

	if (!(hours < LONGEST_SHOWN_H))
		return (struct label){"never"};
	const long seconds = lround(fmax(hours, 0) * SECONDS_PER_H), minutes = (seconds + 30) / 60;
	if (seconds < 60)
		STRING_FORMAT(label.text, "%lds", seconds);
	else if (minutes < 100L * 60)
		STRING_FORMAT(label.text, "%ldh%02ld", minutes / 60, minutes % 60);
	else
		STRING_FORMAT(label.text, "%ldd %ldh", minutes / 1440, minutes / 60 % 24);
	return label;
}

struct label format_mission_time(double hours)
{
	const long minutes = (long)(fmin(fmax(hours, 0), LONGEST_SHOWN_H) * 60 + 1e-6);
	struct label label;

	STRING_FORMAT(label.text, "day %ld %02ld:%02ld", minutes / 1440 + 1, minutes / 60 % 24,
	              minutes % 60);
	return label;
}

struct label format_utc(double unix_s)
{
	const double last_of_year_9999 = 253402300799;
	const time_t time = (time_t)fmin(fmax(unix_s, 0), last_of_year_9999);
	struct label label = {""};
	struct tm utc;

	if (gmtime_r(&time, &utc))
		strftime(label.text, sizeof label.text, "%Y-%m-%dT%H:%M:%SZ", &utc);
	return label;
}

struct label format_size(double kbytes)
{
	static const char *const units[] = {"kB", "MB", "GB", "TB", "PB"};
	struct label label;
	int unit = 0;

	for (; fabs(kbytes) >= 999.5 && unit < COUNT_OF(units) - 1; unit++)
		kbytes /= 1000;
	STRING_FORMAT(label.text, "%.3g %s", round(kbytes * 100) / 100 + 0.0, units[unit]);
	return label;
}

struct label format_exact(double value)
{
	struct label label;

	for (int digits = 15; digits <= 17; digits++) {
		snprintf(label.text, sizeof label.text, "%.*g", digits, value);
		if (strtod(label.text, NULL) == value)
			break;
	}
	return label;
}

bool parse_number(const char *string, double *value)
{
	char *end;

	*value = strtod(string, &end);
	return end != string && *end == '\0' && isfinite(*value) && !strpbrk(string, "xX");
}

bool parse_integer(const char *string, long long *value)
{
	char *end;

	errno = 0;
	*value = strtoll(string, &end, 10);
	return end != string && *end == '\0' && errno == 0;
}

static const char *skip_spaces(const char *string)
{
	return string + strspn(string, " \t");
}

/* Takes the unit at `*at`: a word or its beginning, or a clock's colon. Returns 0 for others. */
static double take_unit_h(const char **at, double colon_h)
{
	static const struct {
		const char *word;
		double hours;
	} units[] = {{"days", 24}, {"hours", 1}, {"minutes", 1.0 / 60}, {"seconds", 1 / SECONDS_PER_H}};
	size_t length = 0;

	if (**at == ':') {
		++*at;
		return colon_h;
	}
	while (isalpha((unsigned char)(*at)[length]))
		length++;
	for (int i = 0; length > 0 && i < COUNT_OF(units); i++) {
		if (strncasecmp(*at, units[i].word, length) == 0) {
			*at += length;
			return units[i].hours;
		}
	}
	return 0;
}

bool parse_span(const char *string, double bare_unit_h, double *hours)
{
	double last_unit_h = INFINITY;

	*hours = 0;
	for (const char *at = skip_spaces(string); *at; at = skip_spaces(at)) {
		const bool first = isinf(last_unit_h);
		const double next_unit_h = last_unit_h >= 24 ? 1 : last_unit_h / 60;
		char *end;

		if (!isdigit((unsigned char)*at) && *at != '.')
			return false;
		const double count = strtod(at, &end);
		if (end == at || strpbrk(at, "xX"))
			return false;
		at = skip_spaces(end);

		const double unit_h =
		    *at ? take_unit_h(&at, next_unit_h) : (first ? bare_unit_h : next_unit_h);
		if (unit_h == 0 || unit_h >= last_unit_h)
			return false;
		*hours += count * unit_h;
		last_unit_h = unit_h;
	}
	return isfinite(last_unit_h) && isfinite(*hours);
}

bool parse_mission_time(const char *string, double *hours)
{
	char *end;

	string = skip_spaces(string);
	if (strncasecmp(string, "day", 3) != 0)
		return parse_span(string, 1, hours);

	const long day = strtol(string + 3, &end, 10);
	*hours = 0;
	if (day < 1 || (*skip_spaces(end) && !parse_span(end, 1, hours)))
		return false;
	*hours += (double)(day - 1) * 24;
	return true;
}
