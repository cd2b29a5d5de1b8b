#include "shoal/report/table.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/base/units.h"
#include "shoal/report/escape.h"

#include <csv.h>
#include <locale.h>
#include <math.h>
#include <string.h>
#include <wchar.h>

const char *const table_format_names[] = {"table", "csv", "json", NULL};

struct alignment {
	int width;
	bool has_numbers;
};

struct table {
	FILE *stream;
	enum table_format format;
	const struct column *columns;
	int column_count;
	int column; /* of the next cell */
	long long rows;
	bool guards_formulas;
	struct text cell;

	struct text held; /* an aligned table's cells, each with its NUL */
	struct alignment *alignments;
};

static int wide_text_width(const char *text)
{
	static locale_t utf8;
	int width = 0;

	if (!utf8)
		utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
	const locale_t before = uselocale(utf8);
	for (size_t left = strlen(text); left > 0;) {
		uint32_t code_point = '?';
		const size_t size = utf8_next(text, left, &code_point);
		const int columns = wcwidth((wchar_t)code_point);

		width += columns < 0 ? 1 : columns;
		text += size ? size : 1;
		left -= size ? size : 1;
	}
	uselocale(before);
	return width;
}

int table_text_width(const char *text)
{
	int length = 0;

	for (; text[length]; length++)
		if ((unsigned char)text[length] >= 0x80)
			return wide_text_width(text);
	return length;
}

/* `cell` is already in the table's format. */
static void put_cell(struct table *table, const char *cell)
{
	const bool first = table->column == 0, last = table->column == table->column_count - 1;
	struct alignment *alignment = &table->alignments[table->column];

	switch (table->format) {
	case TABLE_ALIGNED:
		text_add(&table->held, cell, strlen(cell) + 1);
		alignment->width = (int)fmax(alignment->width, table_text_width(cell));
		break;
	case TABLE_CSV:
		fputs(cell, table->stream);
		fputc(last ? '\n' : ',', table->stream);
		break;
	case TABLE_JSON:
		if (first)
			fputs(table->rows ? ",\n{" : "\n{", table->stream);
		fprintf(table->stream, "\"%s\":%s%c", table->columns[table->column].name, cell,
		        last ? '}' : ',');
		break;
	}
	table->rows += last;
	table->column = last ? 0 : table->column + 1;
}

static void put_csv_text(struct table *table, const char *text)
{
	const size_t length = strlen(text);
	const bool padded = length > 0 && (text[0] == ' ' || text[length - 1] == ' ');

	if (!padded && !strpbrk(text, ",;\"")) {
		put_cell(table, text);
		return;
	}
	const size_t size = csv_write(NULL, 0, text, length);
	char *quoted = NEW_ARRAY(char, size + 1);
	csv_write(quoted, size, text, length);
	put_cell(table, quoted);
	free(quoted);
}

/* A sign with only digits and points after it, as in the name -3, has nothing to run. */
static bool looks_like_formula(const char *text)
{
	text += strspn(text, " ");
	if (*text == '+' || *text == '-')
		return text[1 + strspn(text + 1, "0123456789.")] != '\0';
	return *text == '=' || *text == '@';
}

void table_allow_formulas(struct table *table)
{
	table->guards_formulas = false;
}

void table_text(struct table *table, const char *text)
{
	if (table->format == TABLE_JSON) {
		char *quoted = json_quoted(text);

		put_cell(table, quoted);
		free(quoted);
		return;
	}
	text_truncate(&table->cell, 0);
	if (table->guards_formulas && looks_like_formula(text))
		text_add_string(&table->cell, "'");
	text_add_safe(&table->cell, text);
	if (table->format == TABLE_CSV)
		put_csv_text(table, text_string(&table->cell));
	else
		put_cell(table, text_string(&table->cell));
}

void table_blank(struct table *table)
{
	static const char *const blanks[] = {
	    [TABLE_ALIGNED] = "-", [TABLE_CSV] = "", [TABLE_JSON] = "null"};

	put_cell(table, blanks[table->format]);
}

static void put_number(struct table *table)
{
	const char *digits = table->cell.bytes;
	const bool minus_zero = digits[0] == '-' && !strpbrk(digits, "123456789");

	table->alignments[table->column].has_numbers = true;
	put_cell(table, digits + minus_zero);
}

void table_number(struct table *table, double number)
{
	const int decimals = table->columns[table->column].decimals;

	if (!isfinite(number)) {
		table_blank(table);
		return;
	}
	text_truncate(&table->cell, 0);
	if (decimals > 0)
		text_printf(&table->cell, "%.*f", decimals, number);
	else
		text_add_string(&table->cell, format_exact(number).text);
	put_number(table);
}

void table_integer(struct table *table, long long number)
{
	text_truncate(&table->cell, 0);
	text_printf(&table->cell, "%lld", number);
	put_number(table);
}

struct table *table_open(FILE *stream, enum table_format format, const struct column columns[])
{
	struct table *table = NEW(struct table);

	*table = (struct table){.stream = stream,
	                        .format = format,
	                        .columns = columns,
	                        .guards_formulas = format == TABLE_CSV};
	while (columns[table->column_count].name)
		table->column_count++;
	table->alignments = NEW_ARRAY(struct alignment, table->column_count);

	if (format == TABLE_JSON) {
		fputc('[', stream);
		return table;
	}
	for (const struct column *column = columns; column->name; column++)
		table_text(table,
		           format == TABLE_ALIGNED && column->heading ? column->heading : column->name);
	return table;
}

static void print_aligned(const struct table *table)
{
	const char *cell = table->held.bytes;

	for (long long row = 0; row < table->rows; row++) {
		int owed = 0; /* spaces, held back so that no line ends in them */

		for (int column = 0; column < table->column_count; column++) {
			const struct alignment *alignment = &table->alignments[column];
			const int padding = alignment->width - table_text_width(cell);

			owed += alignment->has_numbers ? padding : 0;
			if (*cell) {
				fprintf(table->stream, "%*s%s", owed, "", cell);
				owed = 0;
			}
			owed += 2 + (alignment->has_numbers ? 0 : padding);
			cell += strlen(cell) + 1;
		}
		fputc('\n', table->stream);
	}
}

void table_close(struct table *table)
{
	if (table->format == TABLE_ALIGNED)
		print_aligned(table);
	if (table->format == TABLE_JSON)
		fputs(table->rows ? "\n]\n" : "]\n", table->stream);
	text_free(&table->cell);
	text_free(&table->held);
	free(table->alignments);
	free(table);
}
