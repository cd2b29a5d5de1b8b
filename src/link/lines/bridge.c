#include "shoal/link/lines/bridge.h"

#include "shoal/base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
	KEPT_ERROR_BYTES = 1024,
	LAST_WORDS_BYTES = 170,
	READ_END = 0,
	WRITE_END = 1,
};

/* The first three are its standard streams. The last carries errno if it cannot be run. */
enum pipe_use {
	PIPE_IN,
	PIPE_OUT,
	PIPE_ERRORS,
	PIPE_LAUNCH,
	PIPE_COUNT,
};

struct launch_failure {
	bool in_folder;
	int number;
};

static void close_on_exec_from(int first_fd)
{
	if (close_range(first_fd, ~0U, CLOSE_RANGE_CLOEXEC) == 0)
		return;
	for (int fd = first_fd, limit = getdtablesize(); fd < limit; fd++)
		fcntl(fd, F_SETFD, FD_CLOEXEC);
}

/* The mission has threads, so only calls that are safe in a signal handler may be made here. */
static _Noreturn void become_bridge(const struct link_settings *settings, int pipes[][2],
                                    pid_t mission)
{
	const int launch_fd = fcntl(pipes[PIPE_LAUNCH][WRITE_END], F_DUPFD_CLOEXEC, PIPE_LAUNCH);
	struct launch_failure failure = {0};
	int streams[PIPE_LAUNCH];
	sigset_t none;

	setsid();
	if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != mission)
		_exit(EXIT_FAILURE);
	for (int number = 1; number < NSIG; number++)
		signal(number, SIG_DFL);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);

	/* By way of higher numbers, in case a pipe was given the number of a standard stream. */
	for (int fd = 0; fd < PIPE_LAUNCH; fd++)
		streams[fd] = fcntl(pipes[fd][fd == PIPE_IN ? READ_END : WRITE_END], F_DUPFD, PIPE_LAUNCH);
	for (int fd = 0; fd < PIPE_LAUNCH; fd++)
		dup2(streams[fd], fd);
	close_on_exec_from(PIPE_LAUNCH);

	failure.in_folder = settings->folder && chdir(settings->folder) != 0;
	if (!failure.in_folder)
		execvp(settings->command[0], settings->command);
	failure.number = errno;
	write_all(launch_fd, (const char *)&failure, sizeof failure);
	_exit(EXIT_FAILURE);
}

static void close_pipes(int pipes[][2], int count)
{
	for (int i = 0; i < count; i++) {
		close(pipes[i][READ_END]);
		close(pipes[i][WRITE_END]);
	}
}

static void watch(const struct bridge *bridge, int fd)
{
	fcntl(fd, F_SETFL, O_NONBLOCK);
	epoll_ctl(bridge->poll_fd, EPOLL_CTL_ADD, fd, &(struct epoll_event){.events = EPOLLIN});
}

static bool await_launch(int fd, const struct link_settings *settings, struct error *error)
{
	struct launch_failure failure;

	if (TEMP_FAILURE_RETRY(read(fd, &failure, sizeof failure)) != sizeof failure)
		return true;
	return failure.in_folder ? FAIL(error, "cannot enter the bridge's folder %s: %s",
	                                settings->folder, strerror(failure.number))
	                         : FAIL(error, "cannot run the bridge %s: %s; check link.command",
	                                settings->command[0], strerror(failure.number));
}

bool bridge_start(struct bridge *bridge, const struct link_settings *settings, int poll_fd,
                  struct error *error)
{
	const pid_t mission = getpid();
	int pipes[PIPE_COUNT][2], count = 0;

	while (count < PIPE_COUNT && pipe2(pipes[count], O_CLOEXEC) == 0)
		count++;
	const pid_t pid = count == PIPE_COUNT ? fork() : -1;
	if (pid < 0) {
		error_set(error, "cannot start the bridge: %s", strerror(errno));
		close_pipes(pipes, count);
		return false;
	}
	if (pid == 0)
		become_bridge(settings, pipes, mission);

	*bridge = (struct bridge){
	    .pid = pid,
	    .to_fd = pipes[PIPE_IN][WRITE_END],
	    .unread_fd = pipes[PIPE_IN][READ_END],
	    .from_fd = pipes[PIPE_OUT][READ_END],
	    .errors_fd = pipes[PIPE_ERRORS][READ_END],
	    .poll_fd = poll_fd,
	};
	for (int i = PIPE_OUT; i < PIPE_COUNT; i++)
		close(pipes[i][WRITE_END]);
	fcntl(bridge->to_fd, F_SETFL, O_NONBLOCK);
	watch(bridge, bridge->from_fd);
	watch(bridge, bridge->errors_fd);

	const bool launched = await_launch(pipes[PIPE_LAUNCH][READ_END], settings, error);
	close(pipes[PIPE_LAUNCH][READ_END]);
	if (!launched)
		bridge_stop(bridge, 0, NULL, &(struct error){0});
	return launched;
}

/* A pipe that has ended would otherwise be readable for ever. */
static ssize_t read_stream(const struct bridge *bridge, int fd, char *bytes, size_t size)
{
	const ssize_t length = TEMP_FAILURE_RETRY(read(fd, bytes, size));

	if (length == 0)
		epoll_ctl(bridge->poll_fd, EPOLL_CTL_DEL, fd, NULL);
	return length;
}

static void read_errors(struct bridge *bridge)
{
	char bytes[65536];
	const ssize_t length = read_stream(bridge, bridge->errors_fd, bytes, sizeof bytes);

	for (ssize_t i = length > KEPT_ERROR_BYTES ? length - KEPT_ERROR_BYTES : 0; i < length; i++)
		text_add(&bridge->errors, (unsigned char)bytes[i] < ' ' ? " " : &bytes[i], 1);
	if (bridge->errors.length > KEPT_ERROR_BYTES)
		text_drop_front(&bridge->errors, bridge->errors.length - KEPT_ERROR_BYTES);
}

size_t bridge_read(struct bridge *bridge, char *bytes, size_t size)
{
	const ssize_t length = read_stream(bridge, bridge->from_fd, bytes, size);

	read_errors(bridge);
	bridge->hung_up |= length == 0;
	return length > 0 ? length : 0;
}

void bridge_write(struct bridge *bridge, struct text *out)
{
	const ssize_t length = out->length ? write(bridge->to_fd, out->bytes, out->length) : 0;

	if (length > 0)
		text_drop_front(out, length);
}

/* It is left unreaped, so that its number cannot go to another process before its group is killed.
 */
bool bridge_has_exited(const struct bridge *bridge)
{
	siginfo_t info = {0};

	return waitid(P_PID, bridge->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

static const char *last_words(struct text *errors)
{
	while (errors->length > 0 && errors->bytes[errors->length - 1] == ' ')
		text_truncate(errors, errors->length - 1);
	if (errors->length <= LAST_WORDS_BYTES)
		return text_string(errors);

	const char *tail = errors->bytes + errors->length - LAST_WORDS_BYTES;
	const char *space = strchr(tail, ' ');
	return space ? space + strspn(space, " ") : tail;
}

static void tell_fate(int status, const char *cause, const char *words, struct error *fate)
{
	const char *colon = *words ? ": " : "";

	if (cause)
		error_set(fate, "%s%s%s", cause, colon, words);
	else if (WIFSIGNALED(status))
		error_set(fate, "the bridge was ended by signal %d%s%s", WTERMSIG(status), colon, words);
	else
		error_set(fate, "the bridge exited with status %d%s%s", WEXITSTATUS(status), colon, words);
}

void bridge_stop(struct bridge *bridge, double grace_s, const char *cause, struct error *fate)
{
	const double deadline_s = monotonic_s() + grace_s;
	int status = 0;

	close(bridge->to_fd);
	while (monotonic_s() < deadline_s && !bridge_has_exited(bridge))
		poll(NULL, 0, 5);
	kill(-bridge->pid, SIGKILL);
	TEMP_FAILURE_RETRY(waitpid(bridge->pid, &status, 0));
	read_errors(bridge);
	tell_fate(status, cause, last_words(&bridge->errors), fate);

	/* Another child, between its fork and its exec, may hold a copy that would stay in the set. */
	epoll_ctl(bridge->poll_fd, EPOLL_CTL_DEL, bridge->from_fd, NULL);
	epoll_ctl(bridge->poll_fd, EPOLL_CTL_DEL, bridge->errors_fd, NULL);
	close(bridge->unread_fd);
	close(bridge->from_fd);
	close(bridge->errors_fd);
	text_free(&bridge->errors);
	*bridge = (struct bridge){0};
}
