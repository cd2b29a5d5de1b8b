/* Each stated limit, met by the unsanitized binary under a cap on memory and processor time. */

#include "shoal/base/memory.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <unistd.h>

#define PLACES "depots = ({ name = \"d\"; x_km = 0; y_km = 0; });"
#define FIELD                                                                                      \
	PLACES "nodes = ({ name = \"n\"; x_km = 0; y_km = 0; buffer_kbytes = 1; rate_bps = 1; });"
#define FLEET                                                                                      \
	"vehicles = ({ name = \"v\"; speed_mps = 1; endurance_h = 1; recharge_h = 1; storage_kbytes "  \
	"= 1; });"
#define HEADER "name,lat,lon\nA,1.5,2.5\n"
#define TEN ",x,x,x,x,x,x,x,x,x,x"

/* The file is `head`, then `body` so many times with its number for any %, then `tail`. */
static const struct excess {
	const char *command, *head, *body;
	int times;
	const char *tail, *message;
} excesses[] = {
    {"check", "", "k% = 1;\n", 100000, "", ":201: this group has more keys than the limit of 200"},
    {"check", "a = ", "(", 1000000, "", "nested past the limit of 16"},
    {"check", "a = (", "1, ", 300000, ");", "more values than the limit of 250000"},
    {"check", "", "k", 1000000, "", "limit of 64 letters"},
    {"check", "a = \"", "x", 1000000, "\";", "limit of 4096 bytes"},
    {"check", "name = \"", "x", 128, "\";", "the limit is 127"},
    {"check", "", "@include \"empty\"\n", 1001, "",
     ":1001: there are more includes than the limit of 1000"},
    {"check", "", "@include \"input\"\n", 2, "", "nested past the limit of 10"},
    {"check", "@include \"input\"\n", "# a long comment\n", 200000, "", "past the limit of 16 MiB"},
    {"check", PLACES "nodes = (", "{},", 5000, ");",
     "there are 5000 nodes; the limit here is 4999"},
    {"check", FIELD "vehicles = (", "{},", 1001, ");", "the limit here is 1000"},
    {"check", FIELD FLEET "events = (", "{},", 10001, ");", "the limit here is 10000"},
    {"check", "depots = ({ name = \"d\"; docks = 1001; }); nodes = ({});", "", 0, "",
     ":1: docks is 1001; it must be a whole number from 1 to 1000"},
    {"import", "name,lat,lon,kind,docks\nA,1.5,2.5,depot,1001\n", "", 0, "", ":2: docks is 1001"},
    {"import", "", "a title\n", 1000, HEADER, "rows above the table to the limit of 999"},
    {"import", HEADER, "B\n", 1000000, "", "more rows than the limit of 1000000"},
    {"import", HEADER, "B\n", 5000000, "", "more rows than the limit of 1000000"},
    {"import", HEADER "B", ",x", 1000000, "", ":3: there are more columns than the limit of 1000"},
    {"import", HEADER, "B" TEN TEN TEN TEN TEN "\n", 400000, "", "past the limit of 20000000"},
    {"import", "<gpx><wpt>", "<a%>1</a%>", 1000, "", "more columns than the limit of 1000"},
    {"import", "<gpx>", "<a>", 1000000, "", "nested past the limit of 100"},
    {"import", "{\"features\":", "[", 1000000, "", "maximum parsing depth"},
    {"import", "{\"features\":[[", "[],", 2000000, "[]]]}", "limit of 4 MiB"},
    {"import", HEADER, "s%,1.5,2.5\n", 5000, "", "limit of 5000 places"},
};

static void assert_refused(const char *command, const char *path, const char *message)
{
	struct outcome outcome =
	    RUN("sh", "-c", "ulimit -v 1000000; ulimit -t 20; exec build/shoal \"$@\"", "sh", command,
	        path);

	ck_assert_int_eq(outcome.status, 1);
	ck_assert_str_has(text_string(&outcome.err), message);
	outcome_free(&outcome);
}

static void add_numbered(struct text *text, const char *body, int number)
{
	for (const char *mark; (mark = strchr(body, '%')); body = mark + 1)
		text_printf(text, "%.*s%d", (int)(mark - body), body, number);
	text_add_string(text, body);
}

START_TEST(an_excess_is_refused)
{
	const struct excess *excess = &excesses[_i];
	struct text file = {0};

	text_add_string(&file, excess->head);
	for (int i = 0; i < excess->times; i++)
		add_numbered(&file, excess->body, i);
	text_add_string(&file, excess->tail);
	scratch_write("empty", "");
	assert_refused(excess->command, scratch_write("input", file.bytes).text, excess->message);
	text_free(&file);
}
END_TEST

START_TEST(a_huge_file_is_not_read)
{
	const struct path path = scratch_write("input", "");

	ck_assert_int_eq(truncate(path.text, 1L << 32), 0);
	assert_refused("check", path.text, "limit of 16 MiB");
	assert_refused("import", path.text, "limit of 128 MiB");
}
END_TEST

START_TEST(a_kmz_is_unpacked_only_so_far)
{
	static const char script[] =
	    "import sys, zipfile\n"
	    "with zipfile.ZipFile(sys.argv[1], 'w', zipfile.ZIP_DEFLATED, compresslevel=1) as kmz:\n"
	    "    kmz.writestr('doc.kml', b' ' * (129 << 20))";
	const struct path path = scratch_path("large.kmz");
	struct outcome packer = RUN("python3", "-c", script, path.text);

	ck_assert_int_eq(packer.status, 0);
	assert_refused("import", path.text, "unpacked, it is larger than the limit of 128 MiB");
	outcome_free(&packer);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, an_excess_is_refused, 0, COUNT_OF(excesses));
	tcase_add_test(tests, a_huge_file_is_not_read);
	tcase_add_test(tests, a_kmz_is_unpacked_only_so_far);
}
