#include "support/running.h"

#include "shoal/journal/writer.h"

#include <math.h>
#include <signal.h>

void expect_run(int status, const char *part, const char *const words[])
{
	struct outcome outcome = process_run(words);

	ck_assert_msg(outcome.status == status &&
	                  (strstr(outcome.out.bytes, part) || strstr(outcome.err.bytes, part)),
	              "%s: wanted %d and \"%s\", got %d and: %.900s%.900s", words[1], status, part,
	              outcome.status, outcome.out.bytes, outcome.err.bytes);
	outcome_free(&outcome);
}

void running_connect(struct running *running)
{
	struct error error;

	running->client = client_connect(running->journal.text, ROLE_SCRIPT, &error);
	ck_assert_ok(running->client, error);
	running->recording = recording_open(running->journal.text, &error);
	ck_assert_ok(running->recording, error);
}

void running_disconnect(struct running *running)
{
	client_close(running->client);
	recording_close(running->recording);
}

const struct fold *running_fold(struct running *running)
{
	recording_refresh(running->recording, -1);
	recording_seek_time(running->recording, INFINITY);
	return recording_fold(running->recording);
}

static bool is_unlocked(const char *journal)
{
	struct writer *writer = writer_open(journal, &(struct error){""});
	const bool unlocked = writer != NULL;

	writer_close(writer);
	return unlocked;
}

void running_kill(struct running *running)
{
	kill(client_status(running->client)->pid, SIGKILL);
	WAIT_UNTIL(is_unlocked(running->journal.text));
	running_disconnect(running);
}

void running_stop(struct running *running)
{
	EXPECT_SHOAL(0, "stopped", "ctl", running->journal.text, "stop");
	running_disconnect(running);
	EXPECT_SHOAL(0, "ok", "verify", running->journal.text, "--recompute");
}
