#include "shoal/mission/launch.h"

#include "shoal/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define DAEMON_VARIABLE "SHOAL_DAEMON"
#define READY_LINE "ready\n"
#define MESSAGE_PREFIX "shoal: "

/* Leaves the terminal's session for good, and starts afresh as `shoal resume --foreground`. */
static _Noreturn void become_mission(const char *program, const char *journal, int threads,
                                     int report_fd)
{
	char flag[32] = "--foreground";
	sigset_t none;

	if (setsid() < 0 || fork() != 0)
		_exit(EXIT_SUCCESS);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	dup2(report_fd, STDOUT_FILENO);
	dup2(report_fd, STDERR_FILENO);
	dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
	closefrom(STDERR_FILENO + 1);
	setenv(DAEMON_VARIABLE, "1", 1);
	if (threads > 0)
		STRING_FORMAT(flag, "--threads=%d", threads);
	execl(program, "shoal", "resume", journal, "--foreground", threads > 0 ? flag : NULL, NULL);
	fprintf(stderr, "%s: %s\n", program, strerror(errno));
	_exit(EXIT_FAILURE);
}

/* All that the mission prints until it lets go of its output, or dies. */
static bool hear_out(int fd, struct error *error)
{
	struct text said = {0};
	char block[1024];
	ssize_t length;

	while ((length = read(fd, block, sizeof block)) > 0 || (length < 0 && errno == EINTR))
		text_add(&said, block, length > 0 ? length : 0);

	const char *words = text_string(&said);
	const bool ready = strncmp(words, READY_LINE, strlen(READY_LINE)) == 0;
	if (ready)
		words += strlen(READY_LINE);
	if (strncmp(words, MESSAGE_PREFIX, strlen(MESSAGE_PREFIX)) == 0)
		words += strlen(MESSAGE_PREFIX);
	error_set(error, "%.*s", (int)strcspn(words, "\n"), words);
	if (!ready && !error->message[0])
		error_set(error, "the mission ended before it was ready");
	text_free(&said);
	return ready;
}

bool launch_mission(const char *journal, int threads, struct error *error)
{
	char program[PATH_MAX], absolute[PATH_MAX];
	int ends[2];

	if (!realpath(journal, absolute))
		return FAIL(error, "%s: %s", journal, strerror(errno));
	/* Its real name is what ps shows; the link still works once an upgrade has replaced it. */
	if (!realpath("/proc/self/exe", program))
		STRING_COPY(program, "/proc/self/exe");
	if (pipe2(ends, O_CLOEXEC) != 0)
		return FAIL(error, "cannot start the mission: %s", strerror(errno));

	const pid_t child = fork();
	if (child == 0)
		become_mission(program, absolute, threads, ends[1]);
	if (child < 0)
		error_set(error, "cannot start the mission: %s", strerror(errno));
	close(ends[1]);
	const bool ready = child > 0 && hear_out(ends[0], error);
	close(ends[0]);
	if (child > 0)
		waitpid(child, NULL, 0);
	return ready;
}

bool launch_announce(const struct error *warning)
{
	if (!getenv(DAEMON_VARIABLE))
		return false;
	unsetenv(DAEMON_VARIABLE);
	printf(READY_LINE "%s\n", warning->message);
	fflush(stdout);

	const int null = open("/dev/null", O_WRONLY | O_CLOEXEC);
	dup2(null, STDOUT_FILENO);
	dup2(null, STDERR_FILENO);
	close(null);
	return true;
}
