#include "support/desk.h"

struct terminal *desk_attach(const struct running *running, struct terminal_options options)
{
	struct terminal *terminal = TERMINAL_SHOAL(options, "attach", running->journal.text);

	terminal_expect(terminal, "q quit");
	return terminal;
}

void desk_await(struct terminal *terminal, int epoch)
{
	char title[32];

	STRING_FORMAT(title, "DECISION %d ", epoch);
	terminal_expect(terminal, title);
	terminal_expect(terminal, "Enter accepts");
}

void desk_accept(struct terminal *terminal, struct running *running, int epoch)
{
	desk_await(terminal, epoch);
	terminal_type(terminal, "\r");
	WATCH_UNTIL(terminal, running_fold(running)->epoch > epoch);
}

void desk_press(struct terminal *terminal, const char *keys, const char *text)
{
	terminal_type(terminal, keys);
	terminal_expect(terminal, text);
}

void desk_leave(struct terminal *terminal, const char *keys)
{
	terminal_type(terminal, keys);
	ck_assert_int_eq(terminal_expect_exit(terminal), 0);
	ck_assert(terminal_is_restored(terminal));
	terminal_close(terminal);
}
