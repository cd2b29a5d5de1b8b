#include "support/terminal.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define PATIENCE_S 120
#define GLANCE_MS 20

static int note_property(VTermProp property, VTermValue *value, void *context)
{
	struct terminal *terminal = context;

	if (property == VTERM_PROP_ALTSCREEN)
		terminal->alternate_screen = value->boolean;
	else if (property == VTERM_PROP_CURSORVISIBLE)
		terminal->cursor_visible = value->boolean;
	return 1;
}

static int note_bell(void *context)
{
	struct terminal *terminal = context;

	terminal->bells++;
	return 1;
}

static void answer(const char *bytes, size_t length, void *context)
{
	const struct terminal *terminal = context;

	if (!terminal->silent)
		write_all(terminal->master, bytes, length);
}

static void set_environment(const struct terminal_options *options)
{
	static const char *const unwanted[] = {"NO_COLOR", "ESCDELAY", "LC_ALL", "LC_CTYPE", "ENV"};

	for (int i = 0; i < COUNT_OF(unwanted); i++)
		unsetenv(unwanted[i]);
	setenv("TERM", "xterm-256color", 1);
	setenv("LANG", "C.UTF-8", 1);
	for (int i = 0; i < COUNT_OF(options->environment) && options->environment[i]; i++)
		putenv(memory_string(options->environment[i]));
}

static _Noreturn void become(const char *const words[], int slave,
                             const struct terminal_options *options)
{
	prctl(PR_SET_PDEATHSIG, SIGKILL); /* a test that fails leaves nothing behind */
	setsid();
	if (!options->no_hangup)
		ioctl(slave, TIOCSCTTY, 0);
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(slave, fd);
	for (int number = 1; number < NSIG; number++)
		signal(number, SIG_DFL);
	set_environment(options);
	execvp(words[0], (char *const *)words);
	warn("%s", words[0]);
	_exit(127);
}

static void start_emulator(struct terminal *terminal, int width, int height)
{
	static const VTermScreenCallbacks callbacks = {.settermprop = note_property, .bell = note_bell};

	terminal->vterm = vterm_new(height, width);
	vterm_set_utf8(terminal->vterm, 1);
	vterm_output_set_callback(terminal->vterm, answer, terminal);

	VTermScreen *screen = vterm_obtain_screen(terminal->vterm);
	vterm_screen_enable_altscreen(screen, 1);
	vterm_screen_set_callbacks(screen, &callbacks, terminal);
	vterm_screen_reset(screen, 1);
	terminal_resize(terminal, width, height);
}

struct terminal *terminal_start(struct terminal_options options, const char *const words[])
{
	struct terminal *terminal = NEW(struct terminal);
	const int flags = O_RDWR | O_NOCTTY | O_CLOEXEC;

	*terminal =
	    (struct terminal){.master = posix_openpt(flags), .status = -1, .silent = options.silent};
	if (terminal->master < 0 || grantpt(terminal->master) != 0 || unlockpt(terminal->master) != 0)
		err(EXIT_FAILURE, "pseudo-terminal");
	start_emulator(terminal, options.width ? options.width : 80,
	               options.height ? options.height : 24);

	const char *name = ptsname(terminal->master);
	const int slave = name ? open(name, flags) : -1;
	terminal->pid = slave < 0 ? -1 : fork();
	if (terminal->pid < 0)
		err(EXIT_FAILURE, "%s", words[0]);
	if (terminal->pid == 0)
		become(words, slave, &options);
	close(slave);
	return terminal;
}

static bool has_exited(struct terminal *terminal, int options)
{
	int status;

	if (terminal->status < 0 && waitpid(terminal->pid, &status, options) == terminal->pid)
		terminal->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
	return terminal->status >= 0;
}

void terminal_close(struct terminal *terminal)
{
	if (terminal->status < 0)
		kill(terminal->pid, SIGKILL);
	terminal_hang_up(terminal);
	has_exited(terminal, 0);
	vterm_free(terminal->vterm);
	text_free(&terminal->output);
	text_free(&terminal->screen);
	free(terminal);
}

void terminal_type(struct terminal *terminal, const char *keys)
{
	if (!write_all(terminal->master, keys, strlen(keys)))
		err(EXIT_FAILURE, "typing");
}

void terminal_resize(struct terminal *terminal, int width, int height)
{
	const struct winsize size = {.ws_row = (unsigned short)height, .ws_col = (unsigned short)width};

	/* libvterm is not safe with a wide character on a screen of one column. */
	vterm_set_size(terminal->vterm, height > 2 ? height : 2, width > 2 ? width : 2);
	ioctl(terminal->master, TIOCSWINSZ, &size);
}

void terminal_hang_up(struct terminal *terminal)
{
	if (terminal->master >= 0)
		close(terminal->master);
	terminal->master = -1;
}

/* libvterm mishandles a character that is split between two writes. */
static size_t whole_characters(const struct text *text)
{
	size_t start = text->length;
	uint32_t code_point;

	while (start > 0 && (text->bytes[--start] & 0xc0) == 0x80)
		continue;
	return utf8_next(text->bytes + start, text->length - start, &code_point) ? text->length : start;
}

bool terminal_read(struct terminal *terminal, int wait_ms)
{
	struct pollfd input = {.fd = terminal->master, .events = POLLIN};
	const size_t before = terminal->output.length,
	             fed = before ? whole_characters(&terminal->output) : 0;
	char block[16384];
	ssize_t length = 0;

	while (poll(&input, 1, length ? 0 : wait_ms) > 0 &&
	       (length = read(terminal->master, block, sizeof block)) > 0)
		text_add(&terminal->output, block, length);
	if (terminal->output.length == before) {
		poll(NULL, 0, length < 0 ? wait_ms : 0);
		return false;
	}
	vterm_input_write(terminal->vterm, terminal->output.bytes + fed,
	                  whole_characters(&terminal->output) - fed);
	return true;
}

VTermScreenCell terminal_cell(const struct terminal *terminal, VTermPos position)
{
	VTermScreenCell cell = {0};

	vterm_screen_get_cell(vterm_obtain_screen(terminal->vterm), position, &cell);
	return cell;
}

static void add_row(struct terminal *terminal, int row, int width)
{
	struct text *screen = &terminal->screen;
	size_t end = screen->length;

	for (int column = 0; column < width;) {
		const VTermScreenCell cell = terminal_cell(terminal, (VTermPos){row, column});
		const bool blank = cell.chars[0] == 0 || cell.chars[0] > 0x10ffff;

		text_add_code_point(screen, blank ? ' ' : cell.chars[0]);
		for (int i = 1; !blank && i < VTERM_MAX_CHARS_PER_CELL && cell.chars[i]; i++)
			text_add_code_point(screen, cell.chars[i]);
		end = blank || cell.chars[0] == ' ' ? end : screen->length;
		column += cell.width > 1 ? cell.width : 1;
	}
	text_truncate(screen, end);
	text_add_string(screen, "\n");
}

const char *terminal_screen(struct terminal *terminal)
{
	int width, height;

	terminal_read(terminal, 0);
	vterm_get_size(terminal->vterm, &height, &width);
	text_truncate(&terminal->screen, 0);
	for (int row = 0; row < height; row++)
		add_row(terminal, row, width);
	return text_string(&terminal->screen);
}

bool terminal_shows(struct terminal *terminal, const char *text)
{
	return strstr(terminal_screen(terminal), text) != NULL;
}

static _Noreturn void give_up(struct terminal *terminal, const char *what, const char *text)
{
	fputs(terminal_screen(terminal), stderr);
	errx(EXIT_FAILURE, "gave up waiting for %s\"%s\"; exit status %d", what, text,
	     terminal->status);
}

static void expect(struct terminal *terminal, const char *text, bool shown)
{
	const double deadline_s = monotonic_s() + PATIENCE_S;

	for (bool last_look = false; terminal_shows(terminal, text) != shown;) {
		if (last_look)
			give_up(terminal, shown ? "" : "the end of ", text);
		last_look = has_exited(terminal, WNOHANG) || monotonic_s() > deadline_s;
		terminal_read(terminal, GLANCE_MS);
	}
}

void terminal_expect(struct terminal *terminal, const char *text)
{
	expect(terminal, text, true);
}

void terminal_expect_gone(struct terminal *terminal, const char *text)
{
	expect(terminal, text, false);
}

int terminal_expect_exit(struct terminal *terminal)
{
	const double deadline_s = monotonic_s() + PATIENCE_S;

	while (!has_exited(terminal, WNOHANG)) {
		if (monotonic_s() > deadline_s)
			give_up(terminal, "", "exit");
		terminal_read(terminal, GLANCE_MS);
	}
	terminal_read(terminal, 0);
	return terminal->status;
}

static bool begins_at(const struct terminal *terminal, VTermPos position, const char *text)
{
	for (; *text; text++, position.col++) {
		const uint32_t shown = terminal_cell(terminal, position).chars[0];

		if ((shown ? shown : ' ') != (unsigned char)*text)
			return false;
	}
	return true;
}

VTermPos terminal_find(struct terminal *terminal, const char *text, int from_row)
{
	int width, height;

	terminal_read(terminal, 0);
	vterm_get_size(terminal->vterm, &height, &width);
	for (int row = from_row; row < height; row++)
		for (int column = 0; column < width; column++)
			if (begins_at(terminal, (VTermPos){row, column}, text))
				return (VTermPos){row, column};
	return (VTermPos){-1, -1};
}

bool terminal_is_restored(struct terminal *terminal)
{
	struct termios modes;

	terminal_read(terminal, 0);
	return tcgetattr(terminal->master, &modes) == 0 && modes.c_lflag & ECHO &&
	       modes.c_lflag & ICANON && !terminal->alternate_screen && terminal->cursor_visible;
}
