#include "shoal/cli/consoles.h"

#include "shoal/console/console.h"
#include "shoal/console/playback.h"

#include <string.h>

const struct flag console_flags[] = {
    FLAG("ascii", FLAG_SWITCH, NULL, "draw bars and lines in plain ASCII"),
    FLAG("utc", FLAG_SWITCH, NULL, "show times in UTC instead of mission time"),
    FLAG("config", FLAG_FILE, "FILE", "keys and colours (default: ~/.config/shoal/shoalrc)"),
    {0},
};

static bool prepare(const struct arguments *arguments, struct preferences *preferences,
                    struct error *error)
{
	if (!preferences_read(preferences, arguments_text(arguments, "config", NULL), error))
		return false;
	preferences->ascii |= arguments_has(arguments, "ascii");
	preferences->utc |= arguments_has(arguments, "utc");
	return screen_is_usable(error);
}

bool consoles_can_open(const struct arguments *arguments, struct error *error)
{
	struct preferences preferences;

	return prepare(arguments, &preferences, error);
}

/* So that a suggested command can be pasted into a shell. */
static void add_shell_word(struct text *text, const char *word)
{
	static const char plain[] =
	    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._-+";
	const bool quoted = word[strspn(word, plain)] != '\0';

	text_add_string(text, quoted ? "'" : "");
	for (const char *at = word; *at; at++)
		text_add(text, *at == '\'' ? "'\\''" : at, *at == '\'' ? 4 : 1);
	text_add_string(text, quoted ? "'" : "");
}

static bool has_stopped(struct recording *recording)
{
	recording_refresh(recording, -1);
	recording_seek(recording, recording_extent(recording)->bytes);
	return recording_fold(recording)->stopped;
}

static enum exit_status say_goodbye(struct console *console)
{
	const struct extent *extent = recording_extent(console->feed.recording);
	enum exit_status status = EXIT_DONE;
	struct text journal = {0};

	add_shell_word(&journal, console->feed.journal);
	if (!console->feed.client) {
		if (extent->flaw != FLAW_NONE)
			cli_warn(&extent->warning);
	} else if (console->ending == ENDING_LEFT) {
		print_line(stdout, "Detached; the mission goes on.");
		print_line(stdout, "  Return:  shoal attach %s", journal.bytes);
		print_line(stdout, "  Stop it: shoal ctl %s stop", journal.bytes);
	} else if (has_stopped(console->feed.recording)) {
		print_line(stdout, "The mission has stopped.");
		print_line(stdout, "  Review:   shoal replay %s", journal.bytes);
		print_line(stdout, "  Continue: shoal resume %s", journal.bytes);
	} else {
		print_line(stderr,
		           "shoal: the mission has gone without stopping; continue it with: "
		           "shoal resume %s",
		           journal.bytes);
		status = EXIT_FAILED;
	}
	text_free(&journal);
	return status;
}

/* Runs the console if its feed is open, and frees it. */
static enum exit_status run(struct console *console, bool opened, struct error *error)
{
	enum exit_status status = EXIT_DONE;

	if (!opened || !console_run(console, error))
		status = cli_fail(error);
	else if (console->ending != ENDING_TERMINAL_GONE)
		status = say_goodbye(console);
	console_free(console);
	return status;
}

static enum exit_status attach(const struct arguments *arguments, const char *journal,
                               enum role role)
{
	struct preferences preferences;
	struct error error;

	if (!prepare(arguments, &preferences, &error))
		return cli_fail(&error);

	struct console *console = console_new(&preferences);
	return run(console, feed_attach(&console->feed, journal, role, &error), &error);
}

enum exit_status consoles_attach(const struct arguments *arguments, const char *journal)
{
	return attach(arguments, journal, ROLE_OPERATOR);
}

enum exit_status consoles_watch(const struct arguments *arguments, const char *journal)
{
	return attach(arguments, journal, ROLE_WATCHER);
}

enum exit_status consoles_replay(const struct arguments *arguments, const char *journal,
                                 const char *at)
{
	struct moment moment = {.kind = MOMENT_START};
	struct preferences preferences;
	struct error error;

	if (at && !moment_parse(at, &moment, &error))
		return cli_usage(arguments, "--at: %s", error.message);
	if (!prepare(arguments, &preferences, &error))
		return cli_fail(&error);

	struct console *console = console_new(&preferences);
	const bool opened = feed_replay(&console->feed, journal, &error);
	if (opened && !playback_go_to(&console->feed, moment))
		console_say(console, STYLE_WARNING, "%s is outside the recording", at);
	return run(console, opened, &error);
}
