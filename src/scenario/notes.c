#include "shoal/scenario/notes.h"

#include "shoal/base/memory.h"

#include <stdarg.h>
#include <string.h>

enum {
	MOST_EXAMPLES = 8,
};

void notes_add(struct notes *notes, const char *format, ...)
{
	struct error note;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(note.message, sizeof note.message, format, arguments);
	va_end(arguments);
	APPEND(notes->items, notes->count, memory_string(note.message));
}

void notes_free(struct notes *notes)
{
	for (int i = 0; i < notes->count; i++)
		free(notes->items[i]);
	free(notes->items);
	*notes = (struct notes){0};
}

void tally_add(struct tally *tally, const char *name, int line)
{
	char short_name[40];

	if (tally->count++ >= MOST_EXAMPLES)
		return;
	STRING_COPY(short_name, name);

	const size_t used = strlen(tally->examples);
	string_format(tally->examples + used, sizeof tally->examples - used,
	              *name ? "%s%s (line %d)" : "%s%sline %d", used ? ", " : "", short_name, line);
}

void notes_add_tally(struct notes *notes, const struct tally *tally, const char *noun,
                     const char *what)
{
	char more[32] = "";

	if (tally->count > MOST_EXAMPLES)
		STRING_FORMAT(more, " and %d more", tally->count - MOST_EXAMPLES);
	if (tally->count > 0)
		notes_add(notes, "%d %s%s %s: %s%s", tally->count, noun, plural(tally->count), what,
		          tally->examples, more);
}
