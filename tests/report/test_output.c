#include "shoal/base/system.h"
#include "shoal/report/output.h"
#include "support/printed.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static void assert_holds(struct path path, const char *expected)
{
	struct text text = {0};
	struct error error;

	ck_assert_ok(read_file(path.text, 1 << 20, &text, &error), error);
	ck_assert_str_eq(text.bytes, expected);
	text_free(&text);
}

static void assert_folder_has(const char *expected)
{
	struct text names = printed_text(RUN("ls", "-A", scratch_path("").text));

	ck_assert_str_eq(names.bytes, expected);
	text_free(&names);
}

START_TEST(a_file_is_replaced_at_the_end_through_its_link)
{
	const struct path file = scratch_write("file", "old"), link = scratch_path("link");
	struct output output;
	struct error error;
	struct stat status;

	ck_assert(chmod(file.text, 0640) == 0 && symlink("file", link.text) == 0);
	ck_assert_ok(output_open(&output, link.text, NULL, &error), error);
	fputs("new", output.stream);
	fflush(output.stream);
	assert_holds(file, "old");
	ck_assert_ok(output_finish(&output, &error), error);
	assert_holds(file, "new");
	ck_assert(stat(file.text, &status) == 0 && (status.st_mode & 0777) == 0640);
	assert_folder_has("file\nlink\n");
}
END_TEST

START_TEST(a_failed_write_leaves_the_old_file)
{
	const struct path file = scratch_write("file", "old");
	struct rlimit before;
	struct output output;
	struct error error;

	ck_assert_ok(output_open(&output, file.text, NULL, &error), error);
	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &before);
	setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, before.rlim_max});
	fprintf(output.stream, "%20000s", "new");
	const bool finished = output_finish(&output, &error);
	setrlimit(RLIMIT_FSIZE, &before);

	ck_assert(!finished);
	ck_assert_str_has(error.message, file.text);
	assert_holds(file, "old");
	assert_folder_has("file\n");
}
END_TEST

START_TEST(journals_and_inputs_are_never_replaced)
{
	const struct path journal = scratch_path("journal"), input = scratch_write("input", "mine");
	const struct path damaged = scratch_write("damaged", "garbage\n{\"seq\":2,\"type\":\"mode\"");
	struct text summary =
	    printed_text(RUN_SHOAL("simulate", "etc/demo.cfg", "--hours=0", "--journal", journal.text));
	struct output output;
	struct error error;

	assert_refused(RUN_SHOAL("export", journal.text, "--format=legs", "-o", journal.text), 1,
	               "never overwritten");
	assert_refused(RUN_SHOAL("report", journal.text, "-o", damaged.text), 1, "never overwritten");
	ck_assert(!output_open(&output, input.text, (const char *const[]){input.text, NULL}, &error));
	ck_assert_str_has(error.message, "input");
	assert_refused(RUN_SHOAL("report", input.text, "-o", scratch_path("page").text), 1, input.text);
	ck_assert_int_ne(access(scratch_path("page").text, F_OK), 0);
	text_free(&summary);
}
END_TEST

START_TEST(results_are_never_replaced_even_if_they_appear_meanwhile)
{
	static const char line[] = "{\"shoal_sweep\":1}\n";
	const struct path results = scratch_path("results");
	struct output output;
	struct error error;

	ck_assert_ok(output_open(&output, results.text, NULL, &error), error);
	scratch_write("results", line);
	ck_assert(!output_finish(&output, &error));
	ck_assert_str_has(error.message, "a sweep's results");
	ck_assert(!output_open(&output, results.text, NULL, &error));
	assert_holds(results, line);
	assert_folder_has("results\n");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, a_file_is_replaced_at_the_end_through_its_link);
	tcase_add_test(tests, a_failed_write_leaves_the_old_file);
	tcase_add_test(tests, results_are_never_replaced_even_if_they_appear_meanwhile);
	tcase_add_test(tests, journals_and_inputs_are_never_replaced);
}
