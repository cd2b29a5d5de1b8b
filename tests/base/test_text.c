#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/base/units.h"
#include "shoal/base/words.h"
#include "support/suite.h"

#include <math.h>

START_TEST(controls_and_broken_bytes_are_spelt_out)
{
	struct text text = {0};

	text_add_safe(&text, "a\033[2J\xc2\x9b\xff\xe6\xb5\xb7");
	ck_assert_str_eq(text.bytes, "a\\x1b[2J\\u009b\\xff\xe6\xb5\xb7");
	text_free(&text);
}
END_TEST

START_TEST(copies_are_cut_between_characters)
{
	char small[6];

	STRING_COPY(small, "\xe6\xb5\xb7\xe6\xb5\xb7");
	ck_assert_str_eq(small, "\xe6\xb5\xb7");
	STRING_COPY(small, "ab\xff");
	ck_assert_str_eq(small, "ab?");
}
END_TEST

START_TEST(times_read_as_people_type_them)
{
	static const struct {
		const char *typed;
		double hours;
	} cases[] = {{"36", 36},    {"90m", 1.5},       {"1d12h", 36},         {"2h30", 2.5},
	             {"2:30", 2.5}, {"1.5 hours", 1.5}, {"day 4 03:12", 75.2}, {"day 2", 24}};
	static const char *const wrong[] = {"", "-1", "3x", "1m2h", "0x10", "day 0", "1e999", "2 3"};
	double hours;

	for (int i = 0; i < COUNT_OF(cases); i++) {
		ck_assert_msg(parse_mission_time(cases[i].typed, &hours), "%s", cases[i].typed);
		ck_assert_double_eq_tol(hours, cases[i].hours, 1e-9);
	}
	for (int i = 0; i < COUNT_OF(wrong); i++)
		ck_assert_msg(!parse_mission_time(wrong[i], &hours), "%s", wrong[i]);
}
END_TEST

START_TEST(figures_are_shown_briefly)
{
	ck_assert_str_eq(format_span(2.52).text, "2h31");
	ck_assert_str_eq(format_span(INFINITY).text, "never");
	ck_assert_str_eq(format_mission_time(75.2).text, "day 4 03:12");
	ck_assert_str_eq(format_size(1620).text, "1.62 MB");
	ck_assert_str_eq(format_exact(0.1).text, "0.1");
}
END_TEST

START_TEST(a_misspelling_finds_its_word)
{
	struct suggestion suggestion = {.typed = "endurence_h"};

	suggestion_offer(&suggestion, "name");
	ck_assert_ptr_null(suggestion.nearest);
	suggestion_offer(&suggestion, "recharge_h");
	suggestion_offer(&suggestion, "endurance_h");
	ck_assert_str_eq(suggestion.nearest, "endurance_h");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, controls_and_broken_bytes_are_spelt_out);
	tcase_add_test(tests, copies_are_cut_between_characters);
	tcase_add_test(tests, times_read_as_people_type_them);
	tcase_add_test(tests, figures_are_shown_briefly);
	tcase_add_test(tests, a_misspelling_finds_its_word);
}
