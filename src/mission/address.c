#include "shoal/mission/address.h"

#include "shoal/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum socket_end {
	LISTENING,
	CONNECTING,
};

bool address_of(const char *journal, struct text *socket_path, struct error *error)
{
	char *real = realpath(journal, NULL);
	struct stat status;
	const bool found = real && stat(real, &status) == 0;

	if (found)
		text_printf(socket_path, "%s/.shoal-%llu.sock", dirname(real),
		            (unsigned long long)status.st_ino);
	else
		error_set(error, "%s: %s", journal, strerror(errno));
	free(real);
	return found;
}

/* A socket's address holds about 100 bytes, so a long path goes by way of its open folder, which
 * this then returns. */
static int fit_address(const char *path, struct sockaddr_un *address)
{
	if (strlen(path) < sizeof address->sun_path) {
		memcpy(address->sun_path, path, strlen(path) + 1);
		return -1;
	}

	char *copy = memory_string(path);
	const int folder = open(dirname(copy), O_PATH | O_DIRECTORY | O_CLOEXEC);
	STRING_FORMAT(address->sun_path, "/proc/self/fd/%d%s", folder, strrchr(path, '/'));
	free(copy);
	return folder;
}

static bool start_listening(int fd, const struct sockaddr_un *address)
{
	const mode_t mask = umask(0177);

	unlink(address->sun_path);
	const bool bound = bind(fd, (const struct sockaddr *)address, sizeof *address) == 0;
	umask(mask);
	return bound && listen(fd, SOMAXCONN) == 0;
}

static int open_socket(const char *path, enum socket_end end)
{
	struct sockaddr_un address = {.sun_family = AF_UNIX};
	const int folder = fit_address(path, &address);
	const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	const bool done = fd >= 0 && (end == LISTENING ? start_listening(fd, &address)
	                                               : connect(fd, (struct sockaddr *)&address,
	                                                         sizeof address) == 0);
	const int cause = errno;

	if (folder >= 0)
		close(folder);
	if (!done && fd >= 0)
		close(fd);
	errno = cause;
	return done ? fd : -1;
}

int address_listen(const char *socket_path)
{
	return open_socket(socket_path, LISTENING);
}

int address_connect(const char *socket_path)
{
	return open_socket(socket_path, CONNECTING);
}
