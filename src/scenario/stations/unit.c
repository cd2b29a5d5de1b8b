#include "shoal/scenario/stations/unit.h"

#include "shoal/base/units.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define GAPS " _-."
#define BITS_PER_BYTE 8

/* A list of them ends with {0}. */
struct unit {
	const char *name;
	double size;
};

/* In the singular or the plural. */
static double look_up(const struct unit units[], const char *name)
{
	for (const struct unit *unit = units; unit->name; unit++) {
		const size_t length = strlen(unit->name);

		if (strncasecmp(name, unit->name, length) == 0 &&
		    (!name[length] || (length > 1 && strcasecmp(name + length, "s") == 0)))
			return unit->size;
	}
	return 0;
}

double unit_m(const char *name)
{
	static const struct unit units[] = {
	    {"m", 1},         {"meter", 1},        {"metre", 1},        {"mbsl", 1},    {"masl", 1},
	    {"km", 1000},     {"kilometer", 1000}, {"kilometre", 1000}, {"cm", 0.01},   {"ft", 0.3048},
	    {"feet", 0.3048}, {"'", 0.3048},       {"fathom", 1.8288},  {"fm", 1.8288}, {0},
	};

	return look_up(units, name);
}

double unit_h(const char *name)
{
	static const struct unit units[] = {
	    {"s", 1.0 / 3600}, {"sec", 1.0 / 3600},  {"second", 1.0 / 3600},
	    {"min", 1.0 / 60}, {"minute", 1.0 / 60}, {"h", 1},
	    {"hr", 1},         {"hour", 1},          {"d", 24},
	    {"day", 24},       {"week", 168},        {0},
	};

	return look_up(units, name);
}

static bool take(const char **at, const char *word)
{
	if (strncasecmp(*at, word, strlen(word)) != 0)
		return false;
	*at += strlen(word);
	return true;
}

/* Such as the k of kB, or the Mi of MiB. */
static double take_prefix(const char **at)
{
	static const char *const prefixes[] = {"kilo", "mega", "giga", "tera", NULL};

	for (int i = 0; prefixes[i]; i++) {
		if (take(at, prefixes[i]))
			return pow(1000, i + 1);
		if (take(at, (const char[]){prefixes[i][0], '\0'}))
			return pow(take(at, "i") ? 1024 : 1000, i + 1);
	}
	return 1;
}

/* A lone b is a byte, as in kb, unless `b_is_bit`. */
static double take_bits(const char **at, bool b_is_bit)
{
	const double prefix = take_prefix(at);

	if (take(at, "bits") || take(at, "bit"))
		return prefix;
	if (take(at, "bytes") || take(at, "byte"))
		return prefix * BITS_PER_BYTE;
	return !take(at, "b") ? 0 : b_is_bit ? prefix : prefix * BITS_PER_BYTE;
}

double unit_kbytes(const char *name)
{
	const double bits = take_bits(&name, false);

	return *name ? 0 : bits / BITS_PER_BYTE / 1000;
}

/* Bits are meant by kb/s and by KBPS, and bytes by kB/s, kBps and mb_per_day. */
double unit_bps(const char *name)
{
	const char *period = name, *capital = strchr(name, 'B');

	take_bits(&period, false);
	period += strspn(period, GAPS "/");

	const bool is_ps = strcasecmp(period, "ps") == 0;
	take(&period, "per");
	period += strspn(period, GAPS);

	const double period_s = is_ps ? 1 : round(unit_h(period) * SECONDS_PER_H);
	const bool says_bytes =
	    capital && (!is_ps || (capital > name && islower((unsigned char)capital[1])));
	return period_s > 0 ? take_bits(&name, period_s == 1 && !says_bytes) / period_s : 0;
}
