#include "shoal/report/table.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

static const struct column columns[] = {
    {.name = "name"},
    {.name = "lost_kbytes", .decimals = 2, .heading = "lost"},
    {.name = "n"},
    {0},
};

static void assert_rows(enum table_format format, const char *const names[], const char *expected)
{
	static const double numbers[] = {-1.5, NAN, -0.001, 12};
	char *bytes;
	size_t length;
	FILE *stream = open_memstream(&bytes, &length);
	struct table *table = table_open(stream, format, columns);

	for (int i = 0; names[i]; i++) {
		table_text(table, names[i]);
		table_number(table, numbers[i % 4]);
		table_integer(table, -i);
	}
	table_close(table);
	fclose(stream);
	ck_assert_str_eq(bytes, expected);
	free(bytes);
}

START_TEST(names_are_no_formulas_and_numbers_stay_numbers)
{
	assert_rows(TABLE_CSV, (const char *const[]){"=1+1", "+a", "-b", "@c", " =d", "\t=e", NULL},
	            "name,lost_kbytes,n\n'=1+1,-1.50,0\n'+a,,-1\n'-b,0.00,-2\n'@c,12.00,-3\n"
	            "' =d,-1.50,-4\n\\x09=e,,-5\n");
}
END_TEST

START_TEST(a_name_that_is_a_signed_number_is_left_alone)
{
	assert_rows(TABLE_CSV, (const char *const[]){"-3", "+1.5", "-", "-3+A1", NULL},
	            "name,lost_kbytes,n\n-3,-1.50,0\n+1.5,,-1\n-,0.00,-2\n'-3+A1,12.00,-3\n");
}
END_TEST

START_TEST(csv_quotes_only_what_needs_it)
{
	assert_rows(TABLE_CSV, (const char *const[]){"a,\"b\"", "海", "", NULL},
	            "name,lost_kbytes,n\n\"a,\"\"b\"\"\",-1.50,0\n海,,-1\n,0.00,-2\n");
}
END_TEST

START_TEST(json_keeps_text_as_it_is)
{
	assert_rows(TABLE_JSON, (const char *const[]){"=\"海\"", "\n\xc2\x9b", NULL},
	            "[\n{\"name\":\"=\\\"海\\\"\",\"lost_kbytes\":-1.50,\"n\":0},\n"
	            "{\"name\":\"\\n\\u009B\",\"lost_kbytes\":null,\"n\":-1}\n]\n");
	assert_rows(TABLE_JSON, (const char *const[]){NULL}, "[]\n");
}
END_TEST

START_TEST(wide_characters_line_up)
{
	assert_rows(TABLE_ALIGNED, (const char *const[]){"海底站", "\033", NULL},
	            "name     lost   n\n"
	            "海底站  -1.50   0\n"
	            "\\x1b        -  -1\n");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, names_are_no_formulas_and_numbers_stay_numbers);
	tcase_add_test(tests, a_name_that_is_a_signed_number_is_left_alone);
	tcase_add_test(tests, csv_quotes_only_what_needs_it);
	tcase_add_test(tests, json_keeps_text_as_it_is);
	tcase_add_test(tests, wide_characters_line_up);
}
