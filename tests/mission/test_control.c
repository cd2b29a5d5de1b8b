/* Who may connect, who has control, and what a bad client cannot do. */

#include "shoal/base/system.h"
#include "shoal/mission/address.h"
#include "shoal/mission/protocol.h"
#include "support/running.h"

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
	STRANGER = 54321
};

static struct running running;

static struct client *join(enum role role)
{
	struct error error;
	struct client *client = client_connect(running.journal.text, role, &error);

	ck_assert_ok(client, error);
	return client;
}

static bool has_control(struct client *client)
{
	while (client_poll(client) == CLIENT_STATUS)
		;
	return client_status(client)->in_control;
}

START_TEST(one_console_has_control_and_another_must_take_it)
{
	char user[NAME_SIZE];

	RUNNING_START(&running, "--mode=manual");
	struct client *first = join(ROLE_OPERATOR), *second = join(ROLE_OPERATOR);
	user_name(geteuid(), user, sizeof user);
	ck_assert(has_control(first) && !has_control(second));
	ck_assert_str_eq(running_fold(&running)->controller, user);

	WAIT_UNTIL(running_fold(&running)->stage == STAGE_PROPOSED);
	ck_assert(!ASK(second, "accept", "0"));
	ck_assert_str_has(client_reply(second)->message, "has control");
	ck_assert(ASK(second, "note", "a watcher may write"));
	ck_assert(ASK(second, "take") && ASK(second, "accept", "0"));
	WAIT_UNTIL(!has_control(first));
	ck_assert_str_eq(running_fold(&running)->decided_by, user);

	EXPECT_SHOAL(0, "paused", "ctl", running.journal.text, "pause", "--take");
	WAIT_UNTIL(ASK(second, "continue"));

	client_close(second);
	WAIT_UNTIL(!running_fold(&running)->controller[0]);
	ck_assert(!has_control(first));
	client_close(first);
	running_stop(&running);
}
END_TEST

static int connect_raw(void)
{
	struct text path = {0};
	struct error error;

	ck_assert_ok(address_of(running.journal.text, &path, &error), error);
	const int fd = address_connect(path.bytes);
	ck_assert_int_ge(fd, 0);
	text_free(&path);
	return fd;
}

/* Sends until the mission stops reading. Says whether it hung up. */
static bool flood(int fd, const char *bytes)
{
	while (send(fd, bytes, strlen(bytes), MSG_NOSIGNAL) > 0)
		;
	return errno != EAGAIN;
}

START_TEST(stalled_and_garbled_clients_do_not_hold_up_the_mission)
{
	static const char hello[] = "{\"hello\":\"watcher\"}\n";
	char endless[4096] = "";

	RUNNING_START(&running, "--mode=manual", "--speed=max");
	const int silent = connect_raw(), deaf = connect_raw(), garbled = connect_raw();
	const int endless_line = connect_raw();
	memset(endless, '[', sizeof endless - 1);
	ck_assert(write_all(deaf, hello, strlen(hello)));
	ck_assert(!flood(deaf, "{\"words\":[\"no-such-command\"]}\n"));
	WAIT_UNTIL(flood(garbled, "\xff\xfe not json\n"));
	WAIT_UNTIL(flood(endless_line, endless));

	ck_assert(ASK(running.client, "mode", "auto"));
	WAIT_UNTIL(running_fold(&running)->epoch > 20);
	running_stop(&running);
	close(silent), close(deaf), close(garbled), close(endless_line);
}
END_TEST

START_TEST(idle_connections_cannot_lock_an_operator_out)
{
	int idle[200];

	RUNNING_START(&running, "--mode=manual");
	for (int i = 0; i < 200; i++)
		idle[i] = connect_raw();
	struct client *console = join(ROLE_OPERATOR);
	ck_assert(ASK(console, "pause"));
	client_close(console);
	running_stop(&running);
	for (int i = 0; i < 200; i++)
		close(idle[i]);
}
END_TEST

START_TEST(a_journal_with_a_long_path_has_a_socket_too)
{
	char name[200] = "";
	struct error error;

	memset(name, 'x', sizeof name - 1);
	ck_assert_ok(make_directories(scratch_path(name).text, &error), error);
	STRING_FORMAT(running.journal.text, "%s/%s", scratch_path(name).text, name);
	EXPECT_SHOAL(0, name, "run", "etc/paper-1.cfg", "--detach", "--journal", running.journal.text);
	running_connect(&running);
	EXPECT_SHOAL(0, name, "list");
	running_stop(&running);
	EXPECT_SHOAL(0, "No mission", "list");
}
END_TEST

/* 0 if a stranger in this group can connect and write a note. */
static int try_as_stranger(gid_t group)
{
	const pid_t child = fork();
	int status = -1;

	if (child == 0) {
		struct client *client = NULL;

		if (setgroups(1, &group) == 0 && setgid(STRANGER) == 0 && setuid(STRANGER) == 0)
			client = client_connect(running.journal.text, ROLE_OPERATOR, &(struct error){""});
		_exit(client && ASK(client, "note", "hello") ? 0 : 1);
	}
	waitpid(child, &status, 0);
	return status;
}

START_TEST(only_the_owner_and_the_named_group_can_connect)
{
	const struct group *group = getgrgid(getegid());
	struct path folder = scratch_path(".");
	struct text socket_path = {0};
	struct stat status;
	struct error error;

	ck_assert_ptr_nonnull(group);
	RUNNING_START(&running, "--group", _i ? group->gr_name : "");
	ck_assert_ok(address_of(running.journal.text, &socket_path, &error), error);
	ck_assert_int_eq(stat(socket_path.bytes, &status), 0);
	ck_assert_int_eq(status.st_mode & 0777, _i ? 0660 : 0600);

	if (geteuid() == 0) {
		chmod(dirname(folder.text), 0755);
		chmod(dirname(folder.text), 0755);
		ck_assert_int_eq(try_as_stranger(getegid()) == 0, _i);
		/* The mission checks for itself, even if the socket's mode is opened up. */
		chmod(socket_path.bytes, 0666);
		ck_assert_int_ne(try_as_stranger(STRANGER), 0);
	}
	text_free(&socket_path);
	running_stop(&running);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, one_console_has_control_and_another_must_take_it);
	tcase_add_test(tests, stalled_and_garbled_clients_do_not_hold_up_the_mission);
	tcase_add_test(tests, idle_connections_cannot_lock_an_operator_out);
	tcase_add_test(tests, a_journal_with_a_long_path_has_a_socket_too);
	tcase_add_loop_test(tests, only_the_owner_and_the_named_group_can_connect, 0, 2);
}
