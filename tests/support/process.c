#include "support/process.h"

#include "shoal/base/system.h"

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define PATIENCE_S 120

const char *shoal_binary(void)
{
	const char *path = getenv("SHOAL");

	return path ? path : "build/shoal";
}

static struct text take_output(int fd)
{
	struct text text = {0};
	char block[16384];
	ssize_t length;

	text_add(&text, "", 0);
	while ((length = pread(fd, block, sizeof block, (off_t)text.length)) > 0)
		text_add(&text, block, length);
	close(fd);
	return text;
}

struct outcome process_run(const char *const words[])
{
	const int out = memfd_create("out", MFD_CLOEXEC), errors = memfd_create("err", MFD_CLOEXEC);
	const pid_t child = fork();
	int status = 0;

	if (child == 0) {
		dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
		dup2(out, STDOUT_FILENO);
		dup2(errors, STDERR_FILENO);
		execvp(words[0], (char *const *)words);
		warn("%s", words[0]);
		_exit(127);
	}
	if (child < 0 || waitpid(child, &status, 0) != child)
		err(EXIT_FAILURE, "%s", words[0]);
	return (struct outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
	                        take_output(out), take_output(errors)};
}

void outcome_free(struct outcome *outcome)
{
	text_free(&outcome->out);
	text_free(&outcome->err);
}

void patience_wait(struct patience *patience, const char *what)
{
	if (patience->deadline_s == 0)
		patience->deadline_s = monotonic_s() + PATIENCE_S;
	if (monotonic_s() > patience->deadline_s)
		errx(EXIT_FAILURE, "gave up waiting for: %s", what);
	poll(NULL, 0, 5);
}
