#include "shoal/mission/verbs.h"

#include "shoal/base/words.h"

#include <stddef.h>
#include <strings.h>

const struct verb verbs[VERB_COUNT] = {
#define VERB(handler, ...) {__VA_ARGS__},
    VERBS(VERB)
#undef VERB
};

bool verb_find(const char *const words[], enum verb_id *verb, struct error *error)
{
	struct suggestion suggestion = {.typed = words[0]};
	int count = 0;

	if (!words[0])
		return FAIL(error, "the command is empty");
	while (words[count + 1])
		count++;
	for (int i = 0; i < VERB_COUNT; i++) {
		suggestion_offer(&suggestion, verbs[i].name);
		if (strcasecmp(verbs[i].name, words[0]) != 0)
			continue;
		*verb = (enum verb_id)i;
		return (count >= verbs[i].least && count <= verbs[i].most) ||
		       FAIL(error, "usage: %s %s", verbs[i].name, verbs[i].operands);
	}
	if (suggestion.nearest)
		return FAIL(error, "unknown command \"%.80s\"; did you mean \"%s\"?", words[0],
		            suggestion.nearest);
	return FAIL(error, "unknown command \"%.80s\"", words[0]);
}
