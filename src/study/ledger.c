#include "shoal/study/ledger.h"

#include "shoal/base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail_by_errno(const struct ledger *ledger, struct error *error)
{
	return FAIL(error, "%s: %s", ledger->name, strerror(errno));
}

/* Makes the file end with a whole line. */
static bool mend_tail(const struct ledger *ledger, off_t size, struct results *results)
{
	char tail[RESULT_LINE_BYTES + 1];
	const off_t from = size > (off_t)sizeof tail ? size - (off_t)sizeof tail : 0;
	const ssize_t length = pread(ledger->fd, tail, sizeof tail, from);
	ssize_t start = length;

	while (start > 0 && tail[start - 1] != '\n')
		start--;
	if (start == length)
		return length >= 0;
	if (memchr(tail + start, '}', length - start))
		return write_all(ledger->fd, "\n", 1);
	results->torn_count -= results->torn_count > 0;
	return ftruncate(ledger->fd, from + start) == 0;
}

static bool take_over(const struct ledger *ledger, struct results *results, struct error *error)
{
	struct stat status;

	/* Some cluster file systems have no locks; the sweep goes on without one there. */
	if (flock(ledger->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
		return FAIL(error,
		            "%s: another sweep is writing to it; give each its own file, and "
		            "--merge them",
		            ledger->name);
	if (fstat(ledger->fd, &status) != 0)
		return fail_by_errno(ledger, error);
	if (!S_ISREG(status.st_mode))
		return FAIL(error, "%s: results are kept in a regular file, and this is none",
		            ledger->name);
	return results_read(results, ledger->name, error) &&
	       (mend_tail(ledger, status.st_size, results) || fail_by_errno(ledger, error));
}

bool ledger_open(struct ledger *ledger, const char *path, struct results *results,
                 struct error *error)
{
	*ledger = (struct ledger){open(path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666), path};
	if (ledger->fd < 0)
		return fail_by_errno(ledger, error);
	if (take_over(ledger, results, error))
		return true;
	ledger_close(ledger);
	return false;
}

void ledger_close(struct ledger *ledger)
{
	if (ledger->fd >= 0)
		close(ledger->fd);
	ledger->fd = -1;
}

bool ledger_append(const struct ledger *ledger, const struct results *results,
                   const struct result *result, struct error *error)
{
	struct text line = {0};

	results_format_line(results, result, &line);
	const bool done =
	    write_all(ledger->fd, line.bytes, line.length) || fail_by_errno(ledger, error);
	text_free(&line);
	return done;
}
