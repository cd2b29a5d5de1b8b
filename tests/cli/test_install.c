#include "support/running.h"

#include <stdlib.h>

/* -o keeps it from rebuilding the binary under the other tests. */
static void make(const char *target, const char *destination)
{
	char setting[1100];

	STRING_FORMAT(setting, "DESTDIR=%s", destination);
	unsetenv("MAKEFLAGS");
	expect_run(0, "",
	           (const char *const[]){"make", "-o", "build/shoal", target, "prefix=/opt/sea",
	                                 setting, NULL});
}

START_TEST(the_installed_program_needs_no_checkout_and_uninstalls_cleanly)
{
	const struct path root = scratch_path("staging area");

	make("install", root.text);
	expect_run(
	    0, "demo.jsonl: ok",
	    (const char *const[]){
	        "sh", "-ec",
	        "cd \"$0/opt/sea\"; test -f share/man/man1/shoal.1; test -f share/shoal/etc/demo.cfg;"
	        "grep -q /opt/sea/bin/shoal lib/systemd/user/shoal@.service;"
	        "bin/shoal run --foreground --mode auto --speed max --effort 1 --hours 1 --journal "
	        "~/demo.jsonl;"
	        "bin/shoal verify ~/demo.jsonl",
	        root.text, NULL});
	make("uninstall", root.text);

	struct outcome left = RUN("find", root.text, "-type", "f");
	ck_assert_str_eq(left.out.bytes, "");
	outcome_free(&left);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_installed_program_needs_no_checkout_and_uninstalls_cleanly);
}
