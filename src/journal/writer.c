#include "shoal/journal/writer.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/journal/line.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
	MOST_FILES_SET_ASIDE = 10000
};

struct writer {
	char *path;
	int fd;
	bool unborn; /* created, and nothing flushed yet */
	bool ragged; /* a failed write may have left bytes past flushed_bytes */
	bool unsynced;
	off_t flushed_bytes;
	struct text pending;
	uint32_t checksum;
	size_t undo_length;
	uint32_t undo_checksum;
};

static struct writer *lock(const char *path, int fd, struct error *error)
{
	/* A file system without locks is no reason to refuse a mission. */
	if (flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
		error_set(error,
		          "%s: another process is writing this journal; 'shoal attach' joins its mission",
		          path);
		close(fd);
		return NULL;
	}

	struct writer *writer = NEW(struct writer);
	writer->path = memory_string(path);
	writer->fd = fd;
	return writer;
}

struct writer *writer_create(const char *path, struct error *error)
{
	const int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);

	if (fd < 0) {
		error_set(error, "%s: %s", path,
		          errno == EEXIST ? "the file exists, and a journal is never overwritten; choose "
		                            "another name, or continue it with 'shoal resume'"
		                          : strerror(errno));
		return NULL;
	}

	struct writer *writer = lock(path, fd, error);
	if (writer)
		writer->unborn = true;
	return writer;
}

struct writer *writer_open(const char *path, struct error *error)
{
	const int fd = open(path, O_RDWR | O_CLOEXEC);

	if (fd >= 0)
		return lock(path, fd, error);
	error_set(error, "%s: %s", path, strerror(errno));
	return NULL;
}

void writer_close(struct writer *writer)
{
	if (!writer)
		return;
	if (writer->unborn)
		unlink(writer->path);
	close(writer->fd);
	text_free(&writer->pending);
	free(writer->path);
	free(writer);
}

/* Makes a new file's name durable, where the file system can. */
static void sync_folder_of(const char *path)
{
	char *copy = memory_string(path);
	const int fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
	free(copy);
}

static bool copy_tail(int from, off_t start, int to)
{
	char block[16384];
	ssize_t length;

	for (; (length = pread(from, block, sizeof block, start)) > 0; start += length)
		if (!write_all(to, block, length))
			return false;
	return length == 0 && fsync(to) == 0;
}

static bool set_tail_aside(const struct writer *writer, mode_t mode, struct text *kept,
                           struct error *error)
{
	int fd = -1;

	errno = EEXIST;
	for (int number = 1; fd < 0 && errno == EEXIST && number < MOST_FILES_SET_ASIDE; number++) {
		text_truncate(kept, 0);
		text_printf(kept, "%s.tail-%d", writer->path, number);
		fd = open(kept->bytes, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode & 0666);
	}
	if (fd < 0)
		return FAIL(error, "%s: %s", kept->bytes, strerror(errno));

	const bool copied = copy_tail(writer->fd, writer->flushed_bytes, fd) ||
	                    FAIL(error, "%s: %s", kept->bytes, strerror(errno));
	close(fd);
	if (copied)
		sync_folder_of(kept->bytes);
	else
		unlink(kept->bytes);
	return copied;
}

bool writer_continue(struct writer *writer, const struct extent *extent, struct text *kept,
                     struct error *error)
{
	struct stat status;

	writer->flushed_bytes = extent->bytes;
	writer->checksum = extent->checksum;
	if (fstat(writer->fd, &status) != 0)
		return FAIL(error, "%s: %s", writer->path, strerror(errno));
	if (status.st_size == extent->bytes)
		return true;
	if (!set_tail_aside(writer, status.st_mode, kept, error))
		return false;
	return ftruncate(writer->fd, extent->bytes) == 0 ||
	       FAIL(error, "%s: %s", writer->path, strerror(errno));
}

void writer_add(struct writer *writer, const struct record *record, const struct scenario *scenario)
{
	writer->undo_length = writer->pending.length;
	writer->undo_checksum = writer->checksum;
	line_write(&writer->pending, &writer->checksum, record, scenario);
}

void writer_undo(struct writer *writer)
{
	text_truncate(&writer->pending, writer->undo_length);
	writer->checksum = writer->undo_checksum;
}

static bool write_pending(const struct writer *writer)
{
	for (size_t done = 0; done < writer->pending.length;) {
		const ssize_t written =
		    pwrite(writer->fd, writer->pending.bytes + done, writer->pending.length - done,
		           writer->flushed_bytes + (off_t)done);

		if (written < 0 && errno != EINTR)
			return false;
		done += written > 0 ? written : 0;
	}
	return true;
}

static bool trim_ragged_end(struct writer *writer)
{
	if (writer->ragged)
		writer->ragged = ftruncate(writer->fd, writer->flushed_bytes) != 0;
	return !writer->ragged;
}

bool writer_flush(struct writer *writer, enum durability durability, struct error *error)
{
	const bool unsynced = writer->unsynced || writer->pending.length > 0;
	const bool sync = durability == WRITE_AND_SYNC && unsynced;

	/* After a failed sync the kernel may have dropped the pages, so they are written afresh. */
	if (!trim_ragged_end(writer) || !write_pending(writer) ||
	    (sync && fdatasync(writer->fd) != 0)) {
		error_set(error, "%s: %s", writer->path, strerror(errno));
		writer->ragged = true;
		trim_ragged_end(writer);
		return false;
	}
	writer->flushed_bytes += (off_t)writer->pending.length;
	writer->unsynced = unsynced && !sync;
	text_truncate(&writer->pending, 0);
	if (writer->unborn)
		sync_folder_of(writer->path);
	writer->unborn = false;
	return true;
}

off_t writer_flushed_bytes(const struct writer *writer)
{
	return writer->flushed_bytes;
}

size_t writer_pending_bytes(const struct writer *writer)
{
	return writer->pending.length;
}

int writer_descriptor(const struct writer *writer)
{
	return writer->fd;
}
