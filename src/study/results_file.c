#include "shoal/study/results_file.h"

#include "shoal/base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail_by_errno(const struct results_file *file, struct error *error)
{
	return FAIL(error, "%s: %s", file->name, strerror(errno));
}

/* Makes the file end with a whole line. */
static bool mend_tail(const struct results_file *file, off_t size, struct results *results)
{
	char tail[RESULT_LINE_BYTES + 1];
	const off_t from = size > (off_t)sizeof tail ? size - (off_t)sizeof tail : 0;
	const ssize_t length = pread(file->fd, tail, sizeof tail, from);
	ssize_t start = length;

	while (start > 0 && tail[start - 1] != '\n')
		start--;
	if (start == length)
		return length >= 0;
	if (memchr(tail + start, '}', length - start))
		return write_all(file->fd, "\n", 1);
	results->torn_count -= results->torn_count > 0;
	return ftruncate(file->fd, from + start) == 0;
}

static bool take_over(const struct results_file *file, struct results *results, struct error *error)
{
	struct stat status;

	/* Some cluster file systems have no locks; the sweep goes on without one there. */
	if (flock(file->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
		return FAIL(error,
		            "%s: another sweep is writing to it; give each its own file, and "
		            "--merge them",
		            file->name);
	if (fstat(file->fd, &status) != 0)
		return fail_by_errno(file, error);
	if (!S_ISREG(status.st_mode))
		return FAIL(error, "%s: results are kept in a regular file, and this is none", file->name);
	return results_read(results, file->name, error) &&
	       (mend_tail(file, status.st_size, results) || fail_by_errno(file, error));
}

bool results_file_open(struct results_file *file, const char *path, struct results *results,
                       struct error *error)
{
	*file = (struct results_file){open(path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666), path};
	if (file->fd < 0)
		return fail_by_errno(file, error);
	if (take_over(file, results, error))
		return true;
	results_file_close(file);
	return false;
}

void results_file_close(struct results_file *file)
{
	if (file->fd >= 0)
		close(file->fd);
	file->fd = -1;
}

bool results_file_append(const struct results_file *file, const struct results *results,
                         const struct result *result, struct error *error)
{
	struct text line = {0};

	results_format_line(results, result, &line);
	const bool done = write_all(file->fd, line.bytes, line.length) || fail_by_errno(file, error);
	text_free(&line);
	return done;
}
