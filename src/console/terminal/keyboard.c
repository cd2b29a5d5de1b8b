#include "shoal/console/keyboard.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"

#include <curses.h>

#define ESCAPE_DELAY_MS 100

/* How long after an Escape the rest of a sequence is still not taken for typing. */
#define STRAGGLE_S 10.0

#define CURSES_STATUS_ANSWER (KEY_MAX + 1000)

/* Terminals often send these sequences whatever their terminfo entry says. */
static const struct {
	int code;
	key_code key;
	const char *sequences[4];
} translations[] = {
    {KEY_UP, UP_KEY, {"\033[A", "\033OA"}},
    {KEY_DOWN, DOWN_KEY, {"\033[B", "\033OB"}},
    {KEY_RIGHT, RIGHT_KEY, {"\033[C", "\033OC"}},
    {KEY_LEFT, LEFT_KEY, {"\033[D", "\033OD"}},
    {KEY_SR, SHIFT_UP_KEY, {"\033[1;2A"}},
    {KEY_SF, SHIFT_DOWN_KEY, {"\033[1;2B"}},
    {KEY_SRIGHT, SHIFT_RIGHT_KEY, {"\033[1;2C"}},
    {KEY_SLEFT, SHIFT_LEFT_KEY, {"\033[1;2D"}},
    {KEY_BTAB, SHIFT_TAB_KEY, {"\033[Z"}},
    {KEY_PPAGE, PAGE_UP_KEY, {"\033[5~"}},
    {KEY_NPAGE, PAGE_DOWN_KEY, {"\033[6~"}},
    {KEY_HOME, HOME_KEY, {"\033[H", "\033OH", "\033[1~", "\033[7~"}},
    {KEY_END, END_KEY, {"\033[F", "\033OF", "\033[4~", "\033[8~"}},
    {KEY_IC, INSERT_KEY, {"\033[2~"}},
    {KEY_DC, DELETE_KEY, {"\033[3~"}},
    {KEY_ENTER, ENTER_KEY, {"\033OM"}},
    {'\n', ENTER_KEY, {NULL}},
    {KEY_BACKSPACE, BACKSPACE_KEY, {NULL}},
    {'\b', BACKSPACE_KEY, {NULL}},
    {CURSES_STATUS_ANSWER, STATUS_ANSWER_KEY, {"\033[0n"}},
};

void keyboard_open(void)
{
	cbreak();
	noecho();
	nonl();
	nodelay(stdscr, TRUE);
	keypad(stdscr, TRUE);
	typeahead(-1);
	if (!getenv("ESCDELAY"))
		set_escdelay(ESCAPE_DELAY_MS);
	for (int i = 0; i < COUNT_OF(translations); i++) {
		for (int j = 0; j < COUNT_OF(translations[i].sequences); j++) {
			const char *sequence = translations[i].sequences[j];

			if (sequence)
				define_key(sequence, translations[i].code);
		}
	}
}

static key_code translate(int code)
{
	for (int i = 0; i < COUNT_OF(translations); i++)
		if (translations[i].code == code)
			return translations[i].key;
	if (code >= KEY_F(1) && code <= KEY_F(12))
		return F1_KEY + code - KEY_F(1);
	return code < KEY_MIN ? code : NO_KEY;
}

/* A sequence that is unknown, or came too slowly, must not be obeyed letter by letter. */
static bool is_debris(int code)
{
	static enum {
		OUTSIDE,
		AFTER_ESCAPE,
		INSIDE
	} place;
	static double escape_s;

	if (code == ESCAPE_KEY) {
		place = AFTER_ESCAPE;
		escape_s = monotonic_s();
		return false;
	}
	if (code < ' ' || code > '~' || monotonic_s() > escape_s + STRAGGLE_S)
		place = OUTSIDE;
	if (place == INSIDE) {
		place = code < '@' ? INSIDE : OUTSIDE;
		return true;
	}
	place = place == AFTER_ESCAPE && (code == '[' || code == 'O') ? INSIDE : OUTSIDE;
	return place == INSIDE;
}

key_code keyboard_read(void)
{
	for (int code; (code = getch()) != ERR;)
		if (!is_debris(code) && translate(code) != NO_KEY)
			return translate(code);
	return NO_KEY;
}
