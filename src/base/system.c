#include "shoal/base/system.h"

#include "shoal/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <sched.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static double read_clock_s(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double monotonic_s(void)
{
	return read_clock_s(CLOCK_MONOTONIC);
}

double unix_time_s(void)
{
	return read_clock_s(CLOCK_REALTIME);
}

int core_count(void)
{
	cpu_set_t cores;

	return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

void user_name(uid_t uid, char *name, size_t size)
{
	const struct passwd *account = getpwuid(uid);

	if (account)
		string_copy(name, size, account->pw_name);
	else
		string_format(name, size, "uid %u", (unsigned)uid);
}

bool write_all(int fd, const char *bytes, size_t length)
{
	while (length > 0) {
		const ssize_t written = write(fd, bytes, length);

		if (written < 0 && errno == EINTR)
			continue;
		if (written < 0)
			return false;
		bytes += written;
		length -= written;
	}
	return true;
}

static bool read_to_end(int fd, size_t limit_bytes, struct text *text, struct error *error)
{
	struct stat status;
	size_t total = 0;

	if (fstat(fd, &status) == 0 && (size_t)status.st_size > limit_bytes)
		total = status.st_size;
	while (total <= limit_bytes) {
		char block[16384];
		const ssize_t length = read(fd, block, sizeof block);

		if (length < 0 && errno == EINTR)
			continue;
		if (length < 0)
			return FAIL(error, "%s", strerror(errno));
		text_add(text, block, length);
		total += length;
		if (length == 0)
			return true;
	}
	return FAIL(error, "the file is larger than the limit of %g MiB", (double)limit_bytes / 0x1p20);
}

bool read_file(const char *path, size_t limit_bytes, struct text *text, struct error *error)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return FAIL(error, "%s: %s", path, strerror(errno));
	const bool done = read_to_end(fd, limit_bytes, text, error);
	if (!done)
		error_prefix(error, "%s", path);
	close(fd);
	return done;
}

bool make_directories(const char *path, struct error *error)
{
	char *part = memory_string(path);
	bool done = true;

	for (size_t end = 1; done && end <= strlen(path); end++) {
		if (path[end] != '/' && path[end] != '\0')
			continue;
		part[end] = '\0';
		if (mkdir(part, 0700) != 0 && errno != EEXIST)
			done = FAIL(error, "%s: %s", part, strerror(errno));
		part[end] = path[end];
	}
	free(part);
	return done;
}
