/* The manuals must name all that the tables declare. */

#include "shoal/base/system.h"
#include "shoal/cli/arguments.h"
#include "shoal/journal/record.h"
#include "shoal/mission/verbs.h"
#include "support/suite.h"

#include <ctype.h>
#include <unistd.h>

static void add_page(struct text *text, const char *name)
{
	char path[128];
	struct error error;

	STRING_FORMAT(path, "man/%s", name);
	ck_assert_ok(read_file(path, 1 << 20, text, &error), error);
}

static void check_named(const struct text *page, const char *markup, const char *word,
                        const char *where)
{
	char wanted[128];
	const char *at = text_string(page);

	STRING_FORMAT(wanted, "%s%s", markup, word);
	while ((at = strstr(at, wanted))) {
		at += strlen(wanted);
		if (isspace((unsigned char)*at))
			return;
	}
	ck_abort_msg("\"%s\" is missing from the manual of %s", wanted, where);
}

START_TEST(every_command_and_flag_is_in_its_manual)
{
	for (const struct command *const *command = commands; *command; command++) {
		const char *name = (*command)->name;
		const struct flag *flag;
		struct text pages = {0};
		char own[64], path[80];

		add_page(&pages, "shoal.1");
		check_named(&pages, "Cm ", name, "shoal");
		STRING_FORMAT(own, "shoal-%s.1", name);
		STRING_FORMAT(path, "man/%s", own);
		add_page(&pages, access(path, F_OK) == 0 ? own : "shoal-console.1");
		for (int i = 0; (flag = command_flag(*command, i)); i++)
			check_named(&pages, "Fl -", flag->name, name);
		text_free(&pages);
	}
}
END_TEST

START_TEST(every_verb_is_in_the_manual)
{
	struct text page = {0};

	add_page(&page, "shoal.1");
	for (int i = 0; i < VERB_COUNT; i++)
		check_named(&page, ".It Ic ", verbs[i].name, "ctl");
	text_free(&page);
}
END_TEST

START_TEST(every_kind_of_record_is_in_the_manual)
{
	const char *const *const lists[] = {record_type_names, report_kind_names,  change_kind_names,
	                                    alarm_kind_names,  alarm_action_names, NULL};
	struct text pages = {0};

	add_page(&pages, "shoal-journal.5");
	add_page(&pages, "shoal.1");
	for (int list = 0; lists[list]; list++)
		for (const char *const *word = lists[list]; *word; word++)
			check_named(&pages, "Cm ", *word, "the journal");
	text_free(&pages);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, every_command_and_flag_is_in_its_manual);
	tcase_add_test(tests, every_verb_is_in_the_manual);
	tcase_add_test(tests, every_kind_of_record_is_in_the_manual);
}
