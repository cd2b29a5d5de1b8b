#include "shoal/console/prompt.h"

#include <ctype.h>
#include <string.h>

void prompt_set_text(struct prompt *prompt, const char *text)
{
	STRING_COPY(prompt->text, text);
	prompt->cursor = strlen(prompt->text);
}

static bool continues_character(char byte)
{
	return (byte & 0xc0) == 0x80;
}

static size_t character_before(const char *text, size_t at)
{
	while (at > 0 && continues_character(text[--at]))
		continue;
	return at;
}

static size_t character_after(const char *text, size_t at)
{
	while (text[at] && continues_character(text[++at]))
		continue;
	return at;
}

static size_t word_before(const char *text, size_t at)
{
	while (at > 0 && text[at - 1] == ' ')
		at--;
	while (at > 0 && text[at - 1] != ' ')
		at--;
	return at;
}

static void cut(struct prompt *prompt, size_t from, size_t to)
{
	memmove(prompt->text + from, prompt->text + to, strlen(prompt->text + to) + 1);
	prompt->cursor = from;
}

static void insert(struct prompt *prompt, char byte)
{
	char *at = prompt->text + prompt->cursor;

	if (strlen(prompt->text) + 1 >= sizeof prompt->text) {
		screen_ring();
		return;
	}
	memmove(at + 1, at, strlen(at) + 1);
	*at = byte;
	prompt->cursor++;
}

static void edit(struct prompt *prompt, key_code key)
{
	const char *text = prompt->text;
	const size_t at = prompt->cursor;

	if (key == LEFT_KEY)
		prompt->cursor = character_before(text, at);
	else if (key == RIGHT_KEY)
		prompt->cursor = character_after(text, at);
	else if (key == HOME_KEY || key == CONTROL_KEY('A'))
		prompt->cursor = 0;
	else if (key == END_KEY || key == CONTROL_KEY('E'))
		prompt->cursor = strlen(text);
	else if (key == BACKSPACE_KEY)
		cut(prompt, character_before(text, at), at);
	else if (key == DELETE_KEY)
		cut(prompt, at, character_after(text, at));
	else if (key == CONTROL_KEY('W'))
		cut(prompt, word_before(text, at), at);
	else if (key == CONTROL_KEY('U'))
		cut(prompt, 0, at);
	else if (key == CONTROL_KEY('K'))
		cut(prompt, at, strlen(text));
	else if (key >= ' ' && key < UP_KEY)
		insert(prompt, (char)key);
}

/* The answer may open another prompt, so this one is closed first. */
static void submit(struct console *console, struct prompt *prompt, const char *text)
{
	struct prompt answered = *prompt;

	STRING_COPY(answered.text, text);
	prompt->answer = NULL;
	answered.answer(console, &answered);
}

/* Any key that is not on the menu closes it. */
static void choose(struct console *console, struct prompt *prompt, key_code key)
{
	for (const char *const *word = prompt->menu; *word; word++) {
		if (key < BACKSPACE_KEY && tolower(key) == **word) {
			submit(console, prompt, *word);
			return;
		}
	}
	prompt->answer = NULL;
}

void prompt_press(struct console *console, struct prompt *prompt, key_code key)
{
	if (prompt->menu) {
		choose(console, prompt, key);
		return;
	}
	if (key == ENTER_KEY) {
		submit(console, prompt, prompt->text);
		return;
	}
	if (key == ESCAPE_KEY) {
		prompt_set_text(prompt, "");
		prompt->answer = NULL;
	} else if (key == TAB_KEY && prompt->complete) {
		prompt->complete(console, prompt);
	} else {
		edit(prompt, key);
	}
	if (prompt->change)
		prompt->change(console, prompt->text);
}

static int menu_cells(const struct prompt *prompt, int gap)
{
	int cells = 0;

	for (const char *const *word = prompt->menu; *word; word++)
		cells += gap + 2 + text_cells(*word);
	return cells;
}

static void draw_menu(const struct prompt *prompt, struct pen *pen)
{
	const int gap = menu_cells(prompt, 2) <= pen_room(pen) ? 2 : 1;

	for (const char *const *word = prompt->menu; *word; word++) {
		pen_printf(pen, STYLE_HEADING, "%c", **word);
		pen_printf(pen, STYLE_PLAIN, " %s", *word);
		pen_skip(pen, gap);
	}
	if (pen_room(pen) >= text_cells("Esc cancel")) {
		pen_text(pen, STYLE_HEADING, "Esc");
		pen_text(pen, STYLE_PLAIN, " cancel");
	}
}

void prompt_draw(const struct prompt *prompt, struct area *area)
{
	const int answer_cells = prompt->menu ? menu_cells(prompt, 2) : area->width / 4;
	struct pen pen = pen_on(area_take_bottom(area, 1), 0);
	char before[sizeof prompt->text] = "";
	size_t start = 0;

	if (text_cells(prompt->label) + answer_cells <= area->width) {
		pen_text(&pen, STYLE_ASKING, prompt->label);
		pen_skip(&pen, prompt->menu ? 2 : 0);
	} else {
		struct pen above = pen_on(area_take_bottom(area, 1), 0);

		pen_text(&above, STYLE_ASKING, prompt->label);
	}
	if (prompt->menu) {
		draw_menu(prompt, &pen);
		return;
	}

	/* A long answer slides to the left, to keep the cursor in sight. */
	memcpy(before, prompt->text, prompt->cursor);
	while (before[start] && text_cells(before + start) + 1 >= pen_room(&pen))
		start = character_after(before, start);
	pen_text(&pen, STYLE_PLAIN, before + start);
	screen_place_cursor(pen.x, pen.y);
	pen_text(&pen, STYLE_PLAIN, prompt->text + prompt->cursor);
}
