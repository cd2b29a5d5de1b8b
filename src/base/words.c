#include "shoal/base/words.h"

#include "shoal/base/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
	LONGEST_COMPARED = 64
};

int words_find(const char *const words[], const char *word)
{
	for (int i = 0; words[i]; i++)
		if (strcasecmp(words[i], word) == 0)
			return i;
	return -1;
}

bool words_parse(const char *const words[], const char *what, const char *word, int *index,
                 struct error *error)
{
	struct text choices = {0};

	*index = words_find(words, word);
	if (*index >= 0)
		return true;
	for (int i = 0; words[i]; i++)
		text_printf(&choices, "%s%s", i == 0 ? "" : words[i + 1] ? ", " : " or ", words[i]);
	error_set(error, "unknown %s \"%.80s\"; use %s", what, word, text_string(&choices));
	text_free(&choices);
	return false;
}

static int least(int a, int b)
{
	return a < b ? a : b;
}

/* Levenshtein's distance, blind to letter case. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
	int row[LONGEST_COMPARED + 1] = {0};

	for (int j = 0; j <= b_length; j++)
		row[j] = j;
	for (int i = 1; i <= a_length; i++) {
		int diagonal = row[0]++;

		for (int j = 1; j <= b_length; j++) {
			const bool differs =
			    tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
			const int cost = least(least(row[j], row[j - 1]) + 1, diagonal + differs);

			diagonal = row[j];
			row[j] = cost;
		}
	}
	return row[b_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *word)
{
	const int typed_length = (int)strnlen(suggestion->typed, LONGEST_COMPARED);
	const int length = (int)strnlen(word, LONGEST_COMPARED);
	int distance = edit_distance(suggestion->typed, typed_length, word, length);

	/* People leave the unit off: "speed" for "speed_mps". */
	if (typed_length >= 3 && strncasecmp(suggestion->typed, word, typed_length) == 0)
		distance = least(distance, 1);
	if (distance > 1 + length / 2 || (suggestion->nearest && distance >= suggestion->distance))
		return;
	suggestion->nearest = word;
	suggestion->distance = distance;
}
