#include "shoal/scenario/stations/split.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/stations/angle.h"
#include "shoal/scenario/stations/pieces.h"

#include <csv.h>
#include <string.h>

struct splitter {
	const struct layout *layout;
	struct sheet *sheet;
	struct error *error;
	struct pieces row, header;
	int line, row_line;
	bool failed;
};

static bool is_data_line(const struct layout *layout, int line)
{
	return layout->first_data_line > 0 && line >= layout->first_data_line;
}

/* A quote left open takes in the rows that follow, up to the next quote. */
static bool holds_a_row(const char *cell, size_t length, char separator)
{
	const char *end = cell + length;
	int coordinates = 0;

	for (const char *at = memchr(cell, '\n', length); at && at < end && coordinates < 2;) {
		char part[64];
		struct angle angle;
		size_t size = 0;

		for (at++; at < end && *at != separator && *at != '\n'; at++)
			if (size + 1 < sizeof part)
				part[size++] = *at;
		part[size] = '\0';
		coordinates = angle_parse(part, &angle) && angle.is_fine ? coordinates + 1 : 0;
	}
	return coordinates == 2;
}

static bool refuse_open_quote(const struct splitter *splitter)
{
	return SHEET_FAIL(splitter->sheet, splitter->row_line, splitter->error,
	                  "a quote is never closed, and takes in the rows below; add or remove a \"");
}

static void end_cell(void *bytes, size_t length, void *context)
{
	struct splitter *splitter = context;

	if (length > 0 && holds_a_row(bytes, length, splitter->layout->separator))
		splitter->failed = !refuse_open_quote(splitter);
	pieces_add(&splitter->row, bytes, length);
}

static void end_row(int terminator, void *context)
{
	struct splitter *splitter = context;

	(void)terminator;
	if (!splitter->layout->header_line && is_data_line(splitter->layout, splitter->row_line))
		pieces_join_angles(&splitter->row);
	splitter->failed = splitter->failed || !pieces_store(&splitter->row, splitter->row_line,
	                                                     splitter->sheet, splitter->error);
	pieces_clear(&splitter->row);
	splitter->row_line = splitter->line + 1;
}

static int is_padding(unsigned char byte)
{
	return byte == ' ';
}

static void split_delimited(struct splitter *splitter, const char *text, int most_rows)
{
	struct csv_parser parser;

	csv_init(&parser, CSV_REPALL_NL);
	csv_set_delim(&parser, (unsigned char)splitter->layout->separator);
	csv_set_space_func(&parser, is_padding);
	csv_set_blk_size(&parser, 256 + strlen(text) / 64); /* it grows by steps, not by doubling */
	while (*text && !splitter->failed && splitter->sheet->row_count < most_rows) {
		const size_t length = strcspn(text, "\n") + (text[strcspn(text, "\n")] == '\n');

		splitter->line++;
		if (csv_parse(&parser, text, length, end_cell, end_row, splitter) < length)
			splitter->failed = !SHEET_FAIL(splitter->sheet, splitter->line, splitter->error, "%s",
			                               csv_strerror(csv_error(&parser)));
		text += length;
	}
	csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
	if (!splitter->failed && csv_fini(&parser, end_cell, end_row, splitter) != 0)
		splitter->failed = !refuse_open_quote(splitter);
	csv_free(&parser);
}

static void cut_data_line(struct splitter *splitter, const char *line, size_t length)
{
	const struct layout *layout = splitter->layout;
	struct pieces *row = &splitter->row;

	if (layout->separator == SEPARATOR_GAPS) {
		pieces_cut(row, line, length, 2);
		if (row->count == layout->width || pieces_place_under(row, &splitter->header))
			return;
	}
	pieces_cut(row, line, length, 1);
	if (row->count > layout->width)
		pieces_join_angles(row);
	if (layout->header_line)
		pieces_join_bare_angles(row, layout->position_column, layout->width);
	if (row->count < layout->width && pieces_place_under(row, &splitter->header))
		return;
	/* Where names are in quotes, their words are already together. */
	if (memchr(line, '"', length))
		return;
	pieces_join_name(row, layout->position_column, layout->width);
	if (layout->header_line)
		pieces_join_tail(row, layout->width - 1);
	else if (layout->position_column == 0 && layout->separator == SEPARATOR_WORDS)
		pieces_join_tail(row, layout->width > 3 ? layout->width - 2 : 2);
}

static void tidy_header(const struct layout *layout, struct pieces *header)
{
	pieces_tidy_header(header);
	if (layout->has_long_headings)
		pieces_join_headings(header);
}

static void cut_line(struct splitter *splitter, const char *line, size_t length)
{
	const struct layout *layout = splitter->layout;
	const int least_gap = layout->separator == SEPARATOR_GAPS ? 2 : 1;
	const bool is_remark = strchr("#%!", line[strspn(line, " \t")]);

	if (is_data_line(layout, splitter->line) && !is_remark) {
		cut_data_line(splitter, line, length);
		return;
	}
	pieces_cut(&splitter->row, line, length, least_gap);
	if (!layout->first_data_line)
		pieces_join_angles(&splitter->row);
	if (layout->header_line ? splitter->line == layout->header_line : !layout->first_data_line)
		tidy_header(layout, &splitter->row);
	if (splitter->line == layout->header_line) {
		pieces_cut(&splitter->header, line, length, least_gap);
		tidy_header(layout, &splitter->header);
	}
}

static void split_padded(struct splitter *splitter, const char *text, int most_rows)
{
	while (*text && !splitter->failed && splitter->sheet->row_count < most_rows) {
		const size_t length = strcspn(text, "\n");

		splitter->line++;
		if (length > 0) {
			cut_line(splitter, text, length);
			splitter->failed =
			    !pieces_store(&splitter->row, splitter->line, splitter->sheet, splitter->error);
		}
		text += length + (text[length] == '\n');
	}
}

bool split_rows(const char *text, const struct layout *layout, int most_rows, struct sheet *sheet,
                struct error *error)
{
	struct splitter *splitter = NEW(struct splitter);

	splitter->layout = layout;
	splitter->sheet = sheet;
	splitter->error = error;
	splitter->row_line = 1;
	if (separator_is_padding(layout->separator))
		split_padded(splitter, text, most_rows);
	else
		split_delimited(splitter, text, most_rows);

	const bool failed = splitter->failed;
	text_free(&splitter->row.text);
	text_free(&splitter->header.text);
	free(splitter);
	return !failed;
}
