#include "shoal/report/output.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/study/results.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
	MOST_LINKS = 40,
	SNIFFED_LINES = 3,
	SNIFFED_BYTES = 256,
};

bool looks_like_journal(const char *path)
{
	struct stat status;
	FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
	bool found = false;

	if (!file)
		return false;
	for (int line = 0; !found && line < SNIFFED_LINES; line++) {
		char start[SNIFFED_BYTES] = "";
		size_t length = 0;

		for (int byte; (byte = getc(file)) != EOF && byte != '\n';)
			if (length < sizeof start - 1)
				start[length++] = (char)byte;
		found = strncmp(start, "{\"seq\":", 7) == 0;
	}
	fclose(file);
	return found;
}

/* Asked before the work and after it, since the work may be what makes the file. */
static bool is_expendable(const char *path, struct error *error)
{
	if (looks_like_journal(path))
		return FAIL(error, "%s: this is a journal, which is never overwritten; give another name",
		            path);
	return !results_recognise(path) ||
	       FAIL(error, "%s: this holds a sweep's results, and is not replaced; give another name",
	            path);
}

static bool may_replace(const char *path, const struct stat *status, const char *const inputs[],
                        struct error *error)
{
	if (access(path, R_OK | W_OK) != 0)
		return FAIL(error, "%s: %s", path, strerror(errno));
	if (!is_expendable(path, error))
		return false;
	for (; inputs && *inputs; inputs++) {
		struct stat input;

		if (stat(*inputs, &input) == 0 && input.st_dev == status->st_dev &&
		    input.st_ino == status->st_ino)
			return FAIL(error, "%s: this is the command's input; give another name", path);
	}
	return true;
}

static char *folder_of(const char *path)
{
	char *copy = memory_string(path), *folder = memory_string(dirname(copy));

	free(copy);
	return folder;
}

/* The file that a chain of symbolic links ends at, which need not exist yet. */
static char *follow_links(const char *path)
{
	char *target = memory_string(path);

	for (int i = 0; i < MOST_LINKS; i++) {
		char link[PATH_MAX] = "";
		struct text next = {0};

		if (readlink(target, link, sizeof link - 1) < 0)
			break;
		char *folder = folder_of(target);
		text_printf(&next, "%s/%s", link[0] == '/' ? "" : folder, link);
		free(folder);
		free(target);
		target = next.bytes;
	}
	return target;
}

static void name_draft(struct output *output)
{
	char *folder = folder_of(output->target);
	struct text name = {0};

	text_printf(&name, "%s/.shoal-%ld.part", folder, (long)getpid());
	unlink(name.bytes);
	output->draft = name.bytes;
	free(folder);
}

/* A file with no name vanishes by itself if the process is killed, but not every system has them.
 */
static int open_draft(struct output *output)
{
	char *folder = folder_of(output->target);
	const bool can_link = access("/proc/self/fd", X_OK) == 0;
	const int fd = can_link ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666) : -1;

	free(folder);
	if (fd >= 0)
		return fd;
	name_draft(output);
	return open(output->draft, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
}

static bool is_standard_output(const struct stat *status)
{
	struct stat standard;

	return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == status->st_dev &&
	       standard.st_ino == status->st_ino;
}

bool output_open(struct output *output, const char *path, const char *const inputs[],
                 struct error *error)
{
	struct stat status;
	int fd;

	*output = (struct output){.stream = stdout, .path = "standard output"};
	if (!path || strcmp(path, "-") == 0)
		return true;
	const bool exists = stat(path, &status) == 0;
	if (!exists && (errno != ENOENT || !*path))
		return FAIL(error, "%s: %s", path, strerror(errno));
	if (exists && S_ISREG(status.st_mode) && !may_replace(path, &status, inputs, error))
		return false;
	if (exists && is_standard_output(&status))
		return true;

	output->path = path;
	if (exists && !S_ISREG(status.st_mode)) {
		fd = open(path, O_WRONLY | O_CLOEXEC);
	} else {
		output->target = follow_links(path);
		fd = open_draft(output);
		if (fd >= 0 && exists)
			fchmod(fd, status.st_mode & 0777);
	}
	output->stream = fd < 0 ? NULL : fdopen(fd, "w");
	if (output->stream)
		return true;
	error_set(error, "%s: %s", path, strerror(errno));
	output_abandon(output);
	return false;
}

static bool publish(struct output *output)
{
	const int fd = fileno(output->stream);
	char unnamed[40];

	if (fsync(fd) != 0)
		return false;
	if (!output->draft) {
		name_draft(output);
		STRING_FORMAT(unnamed, "/proc/self/fd/%d", fd);
		if (linkat(AT_FDCWD, unnamed, AT_FDCWD, output->draft, AT_SYMLINK_FOLLOW) != 0)
			return false;
	}
	return rename(output->draft, output->target) == 0;
}

bool output_finish(struct output *output, struct error *error)
{
	if (output->target && !is_expendable(output->path, error)) {
		output_abandon(output);
		return false;
	}
	errno = EIO; /* for a write that failed earlier */
	const bool done = fflush(output->stream) == 0 && !ferror(output->stream) &&
	                  (!output->target || publish(output));

	if (!done)
		error_set(error, "%s: %s", output->path, strerror(errno));
	output_abandon(output);
	return done;
}

void output_abandon(struct output *output)
{
	if (output->stream && output->stream != stdout)
		fclose(output->stream);
	if (output->draft)
		unlink(output->draft);
	free(output->draft);
	free(output->target);
	*output = (struct output){0};
}

bool output_ends_in(const char *path, const char *ending)
{
	const char *dot = path ? strrchr(path, '.') : NULL;

	return dot && ending && strcasecmp(dot, ending) == 0;
}
