#include "shoal/console/signals.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

/* How long a stalled terminal may hold up a console that has been told to end. */
#define GRACE_S 3

static const int noted[] = {SIGINT, SIGTERM, SIGHUP, SIGWINCH, SIGTSTP, SIGCONT};
static const int fatal[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGQUIT, SIGALRM};

static struct {
	pid_t owner; /* 0 while nothing is caught */
	int pipe[2];
	struct termios modes;
	char farewell[256];
	struct sigaction before[NSIG];
} caught;

static void restore_terminal(void)
{
	struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};

	if (caught.owner != getpid())
		return;
	tcsetattr(STDIN_FILENO, TCSANOW, &caught.modes);
	if (poll(&output, 1, 200) == 1)
		(void)!write(STDOUT_FILENO, caught.farewell, strlen(caught.farewell));
}

static void on_fatal(int number)
{
	restore_terminal();
	sigaction(number, &caught.before[number], NULL);
	raise(number);
}

static void on_noted(int number)
{
	const int saved_errno = errno;
	const unsigned char byte = (unsigned char)number;

	if (number == SIGINT || number == SIGTERM || number == SIGHUP)
		alarm(GRACE_S);
	(void)!write(caught.pipe[1], &byte, 1);
	errno = saved_errno;
}

static void handle(int number, void (*handler)(int))
{
	const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};

	sigaction(number, &action, &caught.before[number]);
}

void signals_catch(const char *farewell)
{
	caught.owner = getpid();
	STRING_COPY(caught.farewell, farewell);
	tcgetattr(STDIN_FILENO, &caught.modes);
	if (pipe2(caught.pipe, O_CLOEXEC | O_NONBLOCK) != 0)
		caught.pipe[0] = caught.pipe[1] = -1;
	for (int i = 0; i < COUNT_OF(noted); i++)
		handle(noted[i], on_noted);
	for (int i = 0; i < COUNT_OF(fatal); i++)
		handle(fatal[i], on_fatal);
	atexit(restore_terminal);
}

void signals_release(void)
{
	alarm(0);
	for (int i = 0; i < COUNT_OF(noted); i++)
		sigaction(noted[i], &caught.before[noted[i]], NULL);
	for (int i = 0; i < COUNT_OF(fatal); i++)
		sigaction(fatal[i], &caught.before[fatal[i]], NULL);
	close(caught.pipe[0]);
	close(caught.pipe[1]);
	caught.owner = 0;
}

int signals_descriptor(void)
{
	return caught.pipe[0];
}

int signals_next(void)
{
	unsigned char byte;

	return read(caught.pipe[0], &byte, 1) == 1 ? byte : 0;
}

void signals_suspend(void)
{
	sigaction(SIGTSTP, &caught.before[SIGTSTP], NULL);
	raise(SIGTSTP);
	handle(SIGTSTP, on_noted);
}
