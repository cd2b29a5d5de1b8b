#include "shoal/scenario/stations/heading.h"

#include "shoal/base/text.h"
#include "shoal/scenario/stations/unit.h"

#include <ctype.h>
#include <string.h>

#define LAT_WORDS                                                                                  \
	"lat lats stla slat breite breitengrad bredde breddegrad breedte breedtegraad 緯度 纬度 "  \
	"Широта широта"
#define LON_WORDS                                                                                  \
	"lon lons long lng stlo slon lange laenge langengrad laengengrad lengde lengdegrad laengde "   \
	"langdegrad lengte lengtegraad 経度 经度 Долгота долгота"

/* What is run together with "lat" or "lon" when a heading has no capitals or gaps to show it. */
#define AFFIXES                                                                                    \
	"d m s h n e w ns ew dir dd dm ddm dms dec deg min sec hem wgs sta stn st station site obs "   \
	"rec rcv gps "                                                                                 \
	"deploy drop "                                                                                 \
	"recover intend plan start end"

static bool is_letter(char byte)
{
	return isalpha((unsigned char)byte) || (unsigned char)byte >= 0x80;
}

static bool starts_word(const char *text, size_t at)
{
	const unsigned char before = at ? (unsigned char)text[at - 1] : ' ';
	const unsigned char here = (unsigned char)text[at];
	const bool is_prefixed_unit = before == 'k' && (at < 2 || !is_letter(text[at - 2]));

	if (isdigit(here))
		return !isdigit(before);
	return !is_letter((char)before) || (islower(before) && isupper(here) && !is_prefixed_unit);
}

static void add_words(struct heading *heading, const char *text, bool with_letters)
{
	size_t words = strlen(heading->words), letters = 0;

	for (size_t at = 0; text[at] && words + 3 < sizeof heading->words; at++) {
		const char byte = (char)tolower((unsigned char)text[at]);

		with_letters &= letters == 0 || (byte != '(' && byte != '[');
		if (!is_letter(byte) && !isdigit((unsigned char)byte))
			continue;
		if (starts_word(text, at))
			heading->words[words++] = ' ';
		heading->words[words++] = byte;
		if (with_letters)
			heading->letters[letters++] = byte;
	}
}

struct heading heading_read(const char *heading, const char *unit)
{
	struct heading read = {0};

	add_words(&read, cell_plain(heading).text, true);
	add_words(&read, cell_plain(unit).text, false);
	read.words[strlen(read.words)] = ' ';
	return read;
}

static int find_in_list(const char *list, const char *word, size_t length)
{
	const char *end = list + strlen(list);

	for (const char *at = list; length > 0 && (at = memmem(at, end - at, word, length)); at++) {
		int index = 0;

		if ((at > list && at[-1] != ' ') || (at[length] != ' ' && at[length] != '\0'))
			continue;
		while (list < at)
			index += *list++ == ' ';
		return index;
	}
	return -1;
}

/* Steps `*word` on to the next word of a list, and returns its length or 0. */
static size_t next_word(const char **word, size_t length)
{
	*word += length;
	*word += strspn(*word, " ");
	return strcspn(*word, " ");
}

bool heading_has_word(const struct heading *heading, const char *list)
{
	const char *word = heading->words;

	for (size_t length = 0; (length = next_word(&word, length));)
		if (find_in_list(list, word, length) >= 0)
			return true;
	return false;
}

bool heading_contains(const struct heading *heading, const char *list)
{
	for (size_t length = 0; (length = next_word(&list, length));)
		if (memmem(heading->letters, strlen(heading->letters), list, length))
			return true;
	return false;
}

int heading_rank(const struct heading *heading, const char *list)
{
	return find_in_list(list, heading->letters, strlen(heading->letters));
}

double heading_unit_m(const struct heading *heading)
{
	const char *word = heading->words;
	char name[16];

	for (size_t length = 0; (length = next_word(&word, length));) {
		STRING_FORMAT(name, "%.*s", (int)length, word);
		if (unit_m(name) > 0)
			return unit_m(name);
	}
	return 0;
}

static bool has_affixed(const struct heading *heading, const char *stem)
{
	const size_t size = strlen(stem);
	const char *word = heading->words;

	for (size_t length = 0; (length = next_word(&word, length));) {
		if (length <= size)
			continue;
		if (memcmp(word, stem, size) == 0 && find_in_list(AFFIXES, word + size, length - size) >= 0)
			return true;
		if (memcmp(word + length - size, stem, size) == 0 &&
		    find_in_list(AFFIXES, word, length - size) >= 0)
			return true;
	}
	return false;
}

static bool names_lat(const struct heading *heading)
{
	return heading_has_word(heading, LAT_WORDS) || heading_contains(heading, "latitud lattitud") ||
	       has_affixed(heading, "lat");
}

static bool names_lon(const struct heading *heading)
{
	return heading_has_word(heading, LON_WORDS) ||
	       heading_contains(heading, "longitud longtitud") || has_affixed(heading, "lon") ||
	       has_affixed(heading, "long");
}

enum axis heading_axis(const struct heading *heading)
{
	const bool lat = names_lat(heading), lon = names_lon(heading);

	if (lat == lon ||
	    heading_has_word(heading, "err error errors unc uncertainty sigma std sd qc flag offset "
	                              "diff accuracy precision name term range"))
		return AXIS_UNKNOWN;
	return lat ? AXIS_LAT : AXIS_LON;
}

enum axis heading_grid_axis(const struct heading *heading)
{
	if (heading_has_word(heading, "km m"))
		return AXIS_UNKNOWN;
	if (heading_rank(heading, "y pointy ycoord coordy ycoordinate posy ydd ywgs84 north") >= 0)
		return AXIS_LAT;
	return heading_rank(heading, "x pointx xcoord coordx xcoordinate posx xdd xwgs84 east") >= 0
	           ? AXIS_LON
	           : AXIS_UNKNOWN;
}

bool heading_names_position(const struct heading *heading)
{
	return (names_lat(heading) && names_lon(heading)) ||
	       heading_rank(heading, "position coordinates coords location wkt geometry geom thegeom "
	                             "wktgeom latlon latlong latlng lonlat gps") >= 0;
}
