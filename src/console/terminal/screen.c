#include "shoal/console/screen.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/console/keyboard.h"
#include "shoal/console/pen.h"
#include "shoal/console/signals.h"

#include <curses.h>
#include <langinfo.h>
#include <locale.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <term.h>
#include <unistd.h>

#define WITHOUT_CONSOLE                                                                            \
	"without a console, use 'shoal simulate', or 'shoal run --detach' and 'shoal ctl JOURNAL "     \
	"status'"

/* At 80×24 this keeps within what 9600 baud can carry. */
#define BYTES_PER_S_PER_CELL 0.4
#define MOVE_BYTES 7
#define STYLE_BYTES 14

#define BEHIND_AFTER_S 1.0
#define ASK_AGAIN_AFTER_S 5.0
#define LAST_ANSWER_WAIT_S 0.5

static struct {
	SCREEN *curses;
	bool ascii;
	int cursor_x, cursor_y; /* negative while it is hidden */

	bool can_ask, answers, asking;
	double asked_s;
	long sent, asked_about, arrived;
} screen;

static const char *capability(const char *name)
{
	const char *value = tigetstr(name);

	return value ? value : "";
}

/* Leaves the terminal's description loaded if it succeeds. */
static bool load_description(struct error *error)
{
	const char *type = getenv("TERM");
	int status;

	if (!isatty(STDOUT_FILENO) || !isatty(STDIN_FILENO))
		return FAIL(error, "standard %s is not a terminal (over SSH, try 'ssh -t'); %s",
		            isatty(STDOUT_FILENO) ? "input" : "output", WITHOUT_CONSOLE);
	if (!type || !*type)
		return FAIL(error, "TERM is not set; try TERM=xterm, or, %s", WITHOUT_CONSOLE);
	if (setupterm(type, STDOUT_FILENO, &status) != OK)
		return FAIL(error, "TERM is \"%s\", which is unknown here; try TERM=xterm, or, %s", type,
		            WITHOUT_CONSOLE);
	if (*capability("cup"))
		return true;
	del_curterm(cur_term);
	return FAIL(error, "TERM is \"%s\", which cannot move the cursor; try TERM=xterm, or, %s", type,
	            WITHOUT_CONSOLE);
}

bool screen_is_usable(struct error *error)
{
	if (!load_description(error))
		return false;
	del_curterm(cur_term);
	return true;
}

/* The usual fonts of these terminals have no braille and no partial blocks. */
static bool has_symbols(void)
{
	static const char *const plain_types[] = {"vt", "ansi", "linux", "putty", "cons"};
	const char *type = termname();

	for (int i = 0; i < COUNT_OF(plain_types); i++)
		if (strncmp(type, plain_types[i], strlen(plain_types[i])) == 0 && !strstr(type, "vte"))
			return false;
	return strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

/* What puts the terminal back, without the delays that only curses understands. */
static void add_farewell(struct text *farewell)
{
	static const char *const names[] = {"sgr0", "op", "rmkx", "rmcup", "cnorm"};

	for (int i = 0; i < COUNT_OF(names); i++)
		text_add(farewell, capability(names[i]), strcspn(capability(names[i]), "$"));
	text_add_string(farewell, "\r\n");
}

static void ask(void)
{
	screen.asking = write_all(STDOUT_FILENO, STATUS_QUESTION, strlen(STATUS_QUESTION));
	screen.asked_s = monotonic_s();
}

static void ask_about_latest_frame(void)
{
	if (screen.can_ask && !screen.asking && screen.arrived < screen.sent) {
		screen.asked_about = screen.sent;
		ask();
	}
}

bool screen_open(const struct preferences *preferences, struct error *error)
{
	struct text farewell = {0};

	setlocale(LC_CTYPE, "");
	if (!load_description(error))
		return false;
	add_farewell(&farewell);
	del_curterm(cur_term);
	signals_catch(text_string(&farewell));
	text_free(&farewell);

	use_env(FALSE); /* LINES and COLUMNS go stale at the first resize */
	use_tioctl(TRUE);
	screen.curses = newterm(NULL, stdout, stdin);
	if (!screen.curses) {
		signals_release();
		return FAIL(error, "the terminal cannot be set up; %s", WITHOUT_CONSOLE);
	}
	screen.ascii = preferences->ascii || !has_symbols();
	screen.can_ask = strcmp(capability("u7"), "\033[6n") == 0;
	keyboard_open();
	idlok(stdscr, TRUE);
	pen_set_palette(&preferences->palette);
	return true;
}

/* An answer that is still on its way would be typed at the shell. */
static void leave_curses(void)
{
	struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
	const double deadline_s = monotonic_s() + LAST_ANSWER_WAIT_S;

	while (screen.asking && screen.answers && monotonic_s() < deadline_s) {
		if (keyboard_read() == STATUS_ANSWER_KEY)
			screen.asking = false;
		else if (poll(&input, 1, 10) > 0 && input.revents != POLLIN)
			break;
	}
	screen.asking = false;
	endwin();
	/* Some terminals hide the cursor again as they leave the alternate screen. */
	write_all(STDOUT_FILENO, capability("cnorm"), strcspn(capability("cnorm"), "$"));
}

void screen_close(void)
{
	leave_curses();
	delscreen(screen.curses);
	signals_release();
	memset(&screen, 0, sizeof screen);
}

bool screen_is_ascii(void)
{
	return screen.ascii;
}

struct area screen_begin_frame(void)
{
	erase();
	screen.cursor_x = screen.cursor_y = -1;
	return (struct area){0, 0, COLS, LINES};
}

void screen_place_cursor(int x, int y)
{
	screen.cursor_x = x;
	screen.cursor_y = y;
}

static bool has_changed(int x, int y, bool *is_ascii)
{
	cchar_t wanted = {0}, shown = {0};

	mvwin_wch(stdscr, y, x, &wanted);
	mvwin_wch(newscr, y, x, &shown);
	*is_ascii = wanted.chars[0] < 0x80;
	return wanted.chars[0] != shown.chars[0] || wanted.attr != shown.attr;
}

/* Curses does not tell what it sends, so this is reckoned from the cells that differ. */
static double frame_load_s(void)
{
	double bytes = 0;

	for (int y = 0; y < LINES; y++) {
		for (int x = 0, last = -2; x < COLS; x++) {
			bool is_ascii;

			if (has_changed(x, y, &is_ascii)) {
				bytes += (is_ascii ? 1 : 3) + (x == last + 1 ? 0
				                               : is_ascii    ? MOVE_BYTES
				                                             : MOVE_BYTES + STYLE_BYTES);
				last = x;
			}
		}
	}
	return bytes / (BYTES_PER_S_PER_CELL * LINES * COLS);
}

double screen_end_frame(void)
{
	const double load_s = frame_load_s();
	const bool hidden = screen.cursor_x < 0;

	/* A cursor that cannot be hidden is parked in the corner. */
	leaveok(stdscr, curs_set(!hidden) != ERR && hidden);
	move(hidden ? LINES - 1 : screen.cursor_y, hidden ? 0 : screen.cursor_x);
	refresh();
	screen.sent++;
	ask_about_latest_frame();
	return load_s;
}

void screen_repaint(void)
{
	clearok(curscr, TRUE);
}

void screen_ring(void)
{
	beep();
}

long screen_frames_sent(void)
{
	return screen.sent;
}

long screen_frames_arrived(void)
{
	return screen.answers ? screen.arrived : screen.sent;
}

bool screen_is_behind(void)
{
	struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};

	return poll(&output, 1, 0) == 0 ||
	       (screen.answers && screen.asking && monotonic_s() > screen.asked_s + BEHIND_AFTER_S);
}

static void fit_to_terminal(void)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0)
		resize_term(size.ws_row, size.ws_col);
	screen_repaint();
}

static enum screen_event take_signals(void)
{
	enum screen_event event = SCREEN_QUIET;

	for (int number; (number = signals_next()) != 0; event = SCREEN_CHANGED) {
		if (number == SIGHUP)
			return SCREEN_GONE;
		if (number == SIGINT || number == SIGTERM)
			return SCREEN_INTERRUPTED;
		if (number == SIGTSTP) {
			leave_curses();
			signals_suspend();
		} else if (number == SIGCONT && !isendwin()) {
			reset_prog_mode(); /* after SIGSTOP, the shell has put its own modes back */
			keypad(stdscr, TRUE);
		}
		fit_to_terminal();
	}
	return event;
}

enum screen_event screen_wait(int other_fd, double timeout_s)
{
	struct pollfd watched[] = {
	    {.fd = STDIN_FILENO, .events = POLLIN},
	    {.fd = signals_descriptor(), .events = POLLIN},
	    {.fd = other_fd, .events = POLLIN},
	};

	poll(watched, COUNT_OF(watched), isinf(timeout_s) ? -1 : (int)ceil(fmax(timeout_s, 0) * 1000));
	return watched[0].revents & (POLLHUP | POLLERR | POLLNVAL) ? SCREEN_GONE : take_signals();
}

bool screen_has_input(void)
{
	return poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) > 0;
}

key_code screen_read_key(void)
{
	key_code key;

	while ((key = keyboard_read()) == STATUS_ANSWER_KEY) {
		screen.answers = true;
		screen.asking = false;
		screen.arrived = screen.asked_about;
		ask_about_latest_frame();
	}
	/* Keys get through and the answer does not, so it may have been lost. */
	if (key != NO_KEY && screen.answers && screen.asking &&
	    monotonic_s() > screen.asked_s + ASK_AGAIN_AFTER_S)
		ask();
	return key;
}
