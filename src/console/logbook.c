#include "shoal/console/logbook.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"

#include <string.h>

#define READING_TIME_S 0.02

/* With more than this to catch up on, it is quicker to begin again from the end. */
#define LONGEST_GAP_BYTES 200000

enum {
	SLIDE_LINES = LOGBOOK_LINES / 2
};

static void drop_lines(struct logbook *book, int first, int count)
{
	for (int i = first; i < first + count; i++)
		free(book->lines[i].text);
	book->count -= count;
	memmove(book->lines + first, book->lines + first + count,
	        (book->count - first) * sizeof *book->lines);
}

static void restart_at(struct logbook *book, off_t cursor)
{
	drop_lines(book, 0, book->count);
	book->from = book->to = cursor;
}

void logbook_clear(struct logbook *book)
{
	restart_at(book, 0);
	free(book->returns);
	book->returns = NULL;
	book->return_count = book->scrolled = 0;
}

void logbook_search(struct logbook *book, const char *search)
{
	logbook_clear(book);
	STRING_COPY(book->search, search);
}

static bool is_wanted(const struct logbook *book, const struct record *record)
{
	if (record->type == RECORD_EPOCH || record->type == RECORD_PROPOSAL ||
	    record->type == RECORD_CHARGE)
		return !book->brief;
	return record->type != RECORD_TRUTH && record->type != RECORD_SNAPSHOT;
}

static enum style style_of(const struct record *record)
{
	if (record->type == RECORD_ALARM && record->action == ALARM_RAISE)
		return severity_style(record->alarm.severity);
	if (record->type == RECORD_DECISION)
		return record->decision.source == SOURCE_OVERRIDDEN ? STYLE_HEADING : STYLE_PLAIN;
	if (record->type == RECORD_NOTE)
		return STYLE_HEADING;
	return *record->who ? STYLE_PLAIN : STYLE_MUTED;
}

/* Reads the record before the cursor and, if it is wanted, puts its line in at `*index`. */
static void take_record(struct logbook *book, struct recording *recording, off_t *cursor,
                        int *index)
{
	struct text text = {0};
	struct record record;

	if (!recording_read_back(recording, cursor, &record)) {
		*cursor = 0;
		return;
	}
	if (is_wanted(book, &record))
		record_describe(&record, recording_fold(recording)->scenario, &text);
	if (text.length > 0 && strcasestr(text.bytes, book->search)) {
		struct log_line *line = &book->lines[(*index)++];

		memmove(line + 1, line, (++book->count - *index) * sizeof *line);
		*line =
		    (struct log_line){*cursor, record.time_h, style_of(&record), memory_string(text.bytes)};
	}
	text_free(&text);
	record_free(&record);
}

static void follow(struct logbook *book, struct recording *recording)
{
	const off_t end = recording_cursor(recording);
	off_t cursor = end;

	if (book->count > SLIDE_LINES) {
		drop_lines(book, SLIDE_LINES, book->count - SLIDE_LINES);
		book->from = book->lines[SLIDE_LINES - 1].start;
	}
	if (book->to == 0 || end - book->to > LONGEST_GAP_BYTES)
		restart_at(book, end);
	for (int index = 0; cursor > book->to && book->count < LOGBOOK_LINES;)
		take_record(book, recording, &cursor, &index);
	if (cursor > book->to)
		restart_at(book, end);
	book->to = end;
}

static void slide_back(struct logbook *book)
{
	RESIZE_ARRAY(book->returns, book->return_count + 1);
	book->returns[book->return_count++] = book->to;
	book->to = book->lines[SLIDE_LINES - 1].start;
	book->scrolled -= SLIDE_LINES;
	drop_lines(book, 0, SLIDE_LINES);
}

static void slide_forward(struct logbook *book)
{
	while (book->scrolled < 0 && book->return_count > 0) {
		restart_at(book, book->returns[--book->return_count]);
		book->scrolled += SLIDE_LINES;
	}
	book->scrolled = clamp(book->scrolled, 0, ALL_ROWS);
}

bool logbook_read(struct logbook *book, struct recording *recording, int rows)
{
	const double deadline_s = monotonic_s() + READING_TIME_S;
	const off_t newest = book->return_count > 0 ? book->returns[0] : book->to;

	if (recording_cursor(recording) < newest)
		logbook_clear(book);
	slide_forward(book);
	if (book->to == 0 || (book->scrolled == 0 && book->return_count == 0))
		follow(book, recording);
	while (book->from > 0 && book->count < book->scrolled + clamp(rows, 0, SLIDE_LINES)) {
		if (monotonic_s() > deadline_s)
			return false;
		if (book->count == LOGBOOK_LINES)
			slide_back(book);
		take_record(book, recording, &book->from, &(int){book->count});
	}
	return true;
}
