#include "support/suite.h"

#include "support/scratch.h"

#include <stdlib.h>
#include <string.h>

/* Only a hang should meet it, however loaded the machine. */
#define TIMEOUT_S 300

int main(int argc, char *argv[])
{
	const char *slash = argc > 0 ? strrchr(argv[0], '/') : NULL;
	Suite *suite = suite_create(slash ? slash + 1 : "test");
	TCase *tests = tcase_create("all");

	tcase_set_timeout(tests, TIMEOUT_S);
	tcase_add_unchecked_fixture(tests, scratch_open, scratch_close);
	tcase_add_checked_fixture(tests, scratch_next, NULL);
	add_tests(tests);
	suite_add_tcase(suite, tests);

	SRunner *runner = srunner_create(suite);
	srunner_run_all(runner, CK_ENV);
	const int failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
