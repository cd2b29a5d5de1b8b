/* What the handlers of commands have in common. */

#include "shoal/base/units.h"
#include "shoal/base/words.h"
#include "shoal/mission/server/handlers.h"

#define YEAR_H (365 * 24.0)

bool call_text(struct call *call, int first, char text[NOTE_SIZE])
{
	struct text joined = {0};

	for (int i = 0; call->words[i]; i++)
		if (i >= first)
			text_printf(&joined, "%s%s", i > first ? " " : "", call->words[i]);
	string_copy(text, NOTE_SIZE, text_string(&joined));

	const bool fits = joined.length < NOTE_SIZE;
	text_free(&joined);
	return fits || MISUSE(call, "the text is longer than the limit of %d bytes", NOTE_SIZE - 1);
}

bool call_span(struct call *call, const char *word, double least_h, double *hours)
{
	if (parse_span(word, 1, hours) && *hours >= least_h && *hours <= YEAR_H)
		return true;
	return MISUSE(call, "\"%.80s\" is not a span from %s to a year, such as 30m or 2h", word,
	              format_span(least_h).text);
}

bool call_place(struct call *call, const char *name, place_id *place)
{
	const struct scenario *scenario = call->mission->fold.scenario;
	struct suggestion suggestion = {.typed = name};

	*place = scenario_find_place(scenario, name);
	if (*place != NO_PLACE)
		return true;
	for (place_id other = 0; other < scenario->place_count; other++)
		suggestion_offer(&suggestion, scenario->places[other].name);
	if (suggestion.nearest)
		return FAIL(&call->answer, "there is no place \"%.128s\"; did you mean \"%s\"?", name,
		            suggestion.nearest);
	return FAIL(&call->answer, "there is no place \"%.128s\"", name);
}

void call_describe(struct call *call, struct record record)
{
	struct text line = {0};

	record.who[0] = '\0';
	record_describe(&record, call->mission->fold.scenario, &line);
	error_set(&call->answer, "%s", line.bytes);
	text_free(&line);
}

bool call_commit(struct call *call, struct record *record)
{
	STRING_COPY(record->who, call->peer->user);
	if (!mission_commit(call->mission, record, &call->answer))
		return false;
	call_describe(call, *record);
	return true;
}
