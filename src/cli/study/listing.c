#include "shoal/cli/study/listing.h"

#include "shoal/base/memory.h"
#include "shoal/cli/study/grid_flags.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define PLAIN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:/"

/* Adds one word for a POSIX shell, and a space. A command must stay on its line, and be safe to
 * look at. */
static bool add_word(struct text *command, const char *word, struct error *error)
{
	struct text safe = {0};

	text_add_safe(&safe, word);
	const bool is_printable = strcmp(text_string(&safe), word) == 0;
	text_free(&safe);
	if (!is_printable)
		return FAIL(error,
		            "%s: a listed command cannot hold a control character or broken UTF-8; "
		            "rename it",
		            word);

	if (*word && !word[strspn(word, PLAIN_CHARACTERS)]) {
		text_printf(command, "%s ", word);
		return true;
	}
	text_add_string(command, "'");
	for (; *word; word++)
		text_add(command, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
	text_add_string(command, "' ");
	return true;
}

/* Links are kept, because a cluster's nodes may agree on a link and not on what lies behind it. */
static bool add_path(struct text *command, const char *path, struct error *error)
{
	char *folder = path[0] == '/' ? NULL : get_current_dir_name();
	struct text whole = {0};

	if (path[0] != '/' && !folder)
		return FAIL(error, "the current folder: %s", strerror(errno));
	text_printf(&whole, "%s%s%s", folder ? folder : "", folder ? "/" : "", path);
	const bool added = add_word(command, whole.bytes, error);
	text_free(&whole);
	free(folder);
	return added;
}

static bool build_command(const struct arguments *arguments, struct text *command,
                          struct error *error)
{
	const char *program = program_invocation_name;

	if (!(strchr(program, '/') ? add_path : add_word)(command, program, error))
		return false;
	text_add_string(command, "sweep ");
	for (int i = 0; i < arguments->operand_count; i++)
		if (!add_path(command, arguments->operands[i], error))
			return false;
	for (const struct flag *flag = grid_flags; flag->name; flag++) {
		for (int i = 0; i < arguments->flag_count; i++) {
			if (arguments->flags[i].flag != flag)
				continue;
			text_printf(command, "--%s ", flag->name);
			if (!add_word(command, arguments->flags[i].text, error))
				return false;
		}
	}
	text_printf(command, "--threads %d", arguments_int(arguments, "threads", 1));
	return true;
}

bool listing_print(FILE *stream, const struct arguments *arguments, const struct sweep *sweep,
                   struct error *error)
{
	struct text command = {0};
	int *numbers = NEW_ARRAY(int, sweep->results->case_count);
	const int count = sweep_list_pending(sweep, numbers);
	const bool built = build_command(arguments, &command, error);

	for (int i = 0; built && i < count; i++)
		fprintf(stream, "%s --case %d\n", command.bytes, numbers[i]);
	free(numbers);
	text_free(&command);
	return built;
}
