/* The prompt that takes any command of verbs.h. */

#include "shoal/console/keys.h"
#include "shoal/mission/verbs.h"

#include <string.h>

/* Splits a line in place at spaces. Double quotes keep a name with spaces in it whole. */
static bool split(char *line, const char *words[], int most)
{
	int count = 0;

	for (char *at = line + strspn(line, " "); *at; at += strspn(at, " ")) {
		char *end = *at == '"' ? strchr(at + 1, '"') : NULL;

		if (count == most)
			return false;
		words[count++] = end ? at + 1 : at;
		at = end ? end : at + strcspn(at, " ");
		if (*at)
			*at++ = '\0';
	}
	words[count] = NULL;
	return true;
}

static void send_line(struct console *console, const struct prompt *prompt)
{
	const char *words[ANY_WORDS + 1];
	char line[sizeof prompt->text];
	enum verb_id verb;
	struct error error;

	STRING_COPY(line, prompt->text);
	if (!split(line, words, ANY_WORDS))
		console_say(console, STYLE_WARNING, "A command can have %d words", ANY_WORDS);
	else if (words[0] && !verb_find(words, &verb, &error))
		console_say(console, STYLE_WARNING, "%s", error.message);
	else if (words[0])
		keys_send(console, words);
}

/* What all the words that begin with `typed` have in common. */
struct completion {
	const char *typed;
	char common[NAME_SIZE];
	int matches;
};

static void offer(struct completion *completion, const char *word)
{
	size_t length = 0;

	if (strncmp(word, completion->typed, strlen(completion->typed)) != 0)
		return;
	if (completion->matches++ == 0)
		STRING_COPY(completion->common, word);
	while (word[length] && word[length] == completion->common[length])
		length++;
	string_copy(completion->common, length + 1, word);
}

static void complete(const struct console *console, struct prompt *prompt)
{
	const struct scenario *scenario = console_scene(console).scenario;
	const char *space = strrchr(prompt->text, ' ');
	struct completion completion = {.typed = space ? space + 1 : prompt->text};
	char line[sizeof prompt->text];

	for (int verb = 0; !space && verb < VERB_COUNT; verb++)
		offer(&completion, verbs[verb].name);
	for (vehicle_id vehicle = 0; space && vehicle < scenario->vehicle_count; vehicle++)
		offer(&completion, scenario->vehicles[vehicle].name);
	for (place_id place = 0; space && place < scenario->place_count; place++)
		offer(&completion, scenario->places[place].name);

	const bool whole = completion.matches == 1, spaced = strchr(completion.common, ' ');
	if (completion.matches == 0 || (spaced && !whole))
		return;
	STRING_FORMAT(line, "%.*s%s%s%s%s", (int)(completion.typed - prompt->text), prompt->text,
	              spaced ? "\"" : "", completion.common, spaced ? "\"" : "", whole ? " " : "");
	prompt_set_text(prompt, line);
}

/* Shows the commands that fit what has been typed or, once that is one, how it is used. */
static void advise(struct console *console, const char *text)
{
	const size_t length = strcspn(text, " ");
	struct text names = {0};
	const struct verb *match = NULL;
	int matches = 0;

	for (const struct verb *verb = verbs; verb < verbs + VERB_COUNT; verb++) {
		if (strncmp(verb->name, text, length) == 0 && (!text[length] || !verb->name[length])) {
			text_printf(&names, "%s ", verb->name);
			match = verb;
			matches++;
		}
	}
	if (matches == 1)
		STRING_FORMAT(console->prompt.advice, "%s%s%s: %s", match->name,
		              *match->operands ? " " : "", match->operands, match->help);
	else
		STRING_COPY(console->prompt.advice, text_string(&names));
	text_free(&names);
}

void command_line_open(struct console *console, const char *start)
{
	struct prompt *prompt = console_ask(console, send_line, ":");

	prompt->complete = complete;
	prompt->change = advise;
	prompt_set_text(prompt, start);
	advise(console, start);
}
