#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>
#include <string.h>

/* Each tests/AREA/test_NAME.c is a program of its own and defines this. Tests run from the top of
 * the tree, each in its own process, with a scratch folder that is also its HOME. */
void add_tests(TCase *tests);

/* Fails the test with the error's message unless the call succeeds. */
#define ck_assert_ok(call, error)                                                                  \
	do {                                                                                           \
		if (!(call))                                                                               \
			ck_abort_msg("%s", (error).message);                                                   \
	} while (0)

#define ck_assert_str_has(text, part)                                                              \
	ck_assert_msg(strstr(text, part), "\"%s\" is not in \"%.2000s\"", part, text)

#endif
