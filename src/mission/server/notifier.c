#include "shoal/mission/server/notifier.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/base/units.h"
#include "shoal/journal/codec.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define BLANKS " \t"
#define LONGEST_RUN_S 30
#define LONGEST_FAREWELL_S 3

enum {
	MOST_QUEUED = 1000,
	MOST_WORDS = 64,
};

struct command_line {
	char bytes[PATH_SIZE];
	char *words[MOST_WORDS + 1];
};

static bool is_program(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

/* A program's path may have spaces in it, so it runs to the first space where it names one. */
static size_t program_length(char *command)
{
	const size_t first_word = strcspn(command, BLANKS), length = strlen(command);

	for (size_t end = first_word; strchr(command, '/') && end <= length;
	     end += 1 + (end < length ? strcspn(command + end + 1, BLANKS) : 0)) {
		const char blank = command[end];

		command[end] = '\0';
		const bool found = is_program(command);
		command[end] = blank;
		if (found)
			return end;
	}
	return first_word;
}

static void split_command(const char *command, struct command_line *line)
{
	char *rest = NULL;

	*line = (struct command_line){0};
	STRING_COPY(line->bytes, command + strspn(command, BLANKS));
	char *end = line->bytes + program_length(line->bytes), *arguments = *end ? end + 1 : end;
	line->words[0] = end > line->bytes ? line->bytes : NULL;
	*end = '\0';
	for (int i = 1; i < MOST_WORDS; i++)
		line->words[i] = strtok_r(i == 1 ? arguments : NULL, BLANKS, &rest);
}

static bool is_on_path(const char *program)
{
	const char *path = getenv("PATH");
	bool found = false;

	while (path && *path && !found) {
		const int length = (int)strcspn(path, ":");
		char file[PATH_SIZE];

		STRING_FORMAT(file, "%.*s/%s", length, path, program);
		found = is_program(file);
		path += length + (path[length] == ':');
	}
	return found;
}

bool notifier_resolve(const char *command, struct text *resolved, struct error *error)
{
	struct command_line line;

	split_command(command, &line);
	const char *program = line.words[0];
	if (!program)
		return true;

	const bool is_path = strchr(program, '/') != NULL;
	if (is_path ? !is_program(program) : !is_on_path(program))
		return FAIL(error, "%s: the notify command is not a program that can be run", program);
	if (is_path && program[0] != '/') {
		char *folder = get_current_dir_name();

		text_printf(resolved, "%s/", folder ? folder : ".");
		free(folder);
	}
	text_add_string(resolved, command + strspn(command, BLANKS));
	return resolved->length < PATH_SIZE || FAIL(error, "the notify command is too long");
}

static json_t *describe_alarm(const struct notifier *notifier, const struct fold *fold,
                              const struct alarm *alarm)
{
	json_t *json = fields_write(alarm_fields, alarm, fold->scenario);
	char journal[PATH_SIZE];

	STRING_COPY(journal, notifier->journal);
	json_object_update_new(json, json_pack("{ssssss}", "mission", fold->scenario->name, "journal",
	                                       journal, "utc", format_utc(unix_time_s()).text));
	return json;
}

static void queue_new_alarms(struct notifier *notifier, const struct fold *fold)
{
	if (!notifier->queue)
		notifier->queue = json_array();
	for (int i = 0; i < fold->alarms.count; i++) {
		const struct alarm *alarm = &fold->alarms.items[i];

		if (alarm->id >= notifier->next_alarm_id && alarm->kind != ALARM_NOTIFY &&
		    !alarm_is_shelved(alarm, fold->time_h) &&
		    json_array_size(notifier->queue) < MOST_QUEUED)
			json_array_append_new(notifier->queue, describe_alarm(notifier, fold, alarm));
	}
	notifier->next_alarm_id = fold->alarms.next_id;
}

/* Its input is a file in memory, so that a command that never reads cannot block us. */
static bool spawn(struct notifier *notifier, const char *command, const json_t *alarm,
                  struct error *error)
{
	const int input = memfd_create("alarm", MFD_CLOEXEC);
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	struct command_line line;

	split_command(command, &line);
	if (input < 0 || json_dumpfd(alarm, input, JSON_COMPACT | JSON_REAL_PRECISION(12)) != 0 ||
	    !write_all(input, "\n", 1) || lseek(input, 0, SEEK_SET) != 0) {
		error_set(error, "%s", strerror(errno));
		close(input);
		return false;
	}
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

	const int cause = !line.words[0] ? ENOENT
	                                 : posix_spawnp(&notifier->child, line.words[0], &files,
	                                                &attributes, line.words, environ);
	posix_spawn_file_actions_destroy(&files);
	posix_spawnattr_destroy(&attributes);
	close(input);
	notifier->child_started_s = monotonic_s();
	if (cause != 0)
		notifier->child = 0;
	return cause == 0 || FAIL(error, "%s", strerror(cause));
}

static bool reap(struct notifier *notifier, struct error *error)
{
	const bool overdue = monotonic_s() > notifier->child_started_s + LONGEST_RUN_S;
	int status = 0;

	if (overdue)
		kill(-notifier->child, SIGKILL);
	if (waitpid(notifier->child, &status, WNOHANG) == 0)
		return true;
	notifier->child = 0;
	if (WIFEXITED(status))
		return WEXITSTATUS(status) == 0 || FAIL(error, "exit status %d", WEXITSTATUS(status));
	return FAIL(error, "%s", overdue ? "it did not end in time" : strsignal(WTERMSIG(status)));
}

bool notifier_tick(struct notifier *notifier, const struct fold *fold, struct error *error)
{
	if (!fold->rules.notify[0])
		return true;
	queue_new_alarms(notifier, fold);

	bool works = !notifier->child || reap(notifier, error);
	if (!notifier->child && json_array_size(notifier->queue) > 0) {
		works =
		    spawn(notifier, fold->rules.notify, json_array_get(notifier->queue, 0), error) && works;
		json_array_remove(notifier->queue, 0);
	}
	if (!works)
		error_prefix(error, "the notify command failed");
	return works;
}

bool notifier_is_busy(const struct notifier *notifier)
{
	return notifier->child || json_array_size(notifier->queue) > 0;
}

void notifier_close(struct notifier *notifier, const struct fold *fold)
{
	const double deadline_s = monotonic_s() + LONGEST_FAREWELL_S;
	struct error ignored;

	do
		notifier_tick(notifier, fold, &ignored);
	while (json_array_size(notifier->queue) > 0 && monotonic_s() < deadline_s &&
	       poll(NULL, 0, 2) <= 0);
	json_decref(notifier->queue);
}
