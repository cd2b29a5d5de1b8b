/* The codec against bytes captured from a real MOOSDB, and from a client that it accepted. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/link/moos/exchange.h"
#include "support/shore.h"
#include "support/suite.h"

#include <glob.h>
#include <math.h>

/* A dump's lines are an offset, two spaces, and up to 16 bytes. */
static struct text read_dump(const char *path)
{
	struct text dump = {0}, bytes = {0};
	struct error error;

	ck_assert_ok(read_file(path, 1 << 20, &dump, &error), error);
	for (char *rest = dump.bytes, *line; (line = strsep(&rest, "\n"));) {
		for (size_t at = 6; *line == '0' && at < 54 && line[at] != ' '; at += 3)
			text_add(&bytes, &(char){(char)strtol(&line[at], NULL, 16)}, 1);
	}
	text_free(&dump);
	ck_assert_ptr_nonnull(bytes.bytes);
	return bytes;
}

static struct text capture(const char *name)
{
	char path[128];

	STRING_FORMAT(path, "tests/data/moos/%s.hex", name);
	return read_dump(path);
}

static struct slice all_of(struct text text)
{
	return (struct slice){text.bytes, text.length};
}

static int decode(struct text bytes, struct moos_message messages[8])
{
	struct moos_packet packet;
	struct error error;
	int count = 0;

	ck_assert_ok(moos_packet_open(all_of(bytes), &packet, &error), error);
	ck_assert_uint_eq(packet.length, bytes.length);
	while (count < 8 && moos_packet_next(&packet, &messages[count]))
		count++;
	return count;
}

static void assert_same_bytes(struct text ours, struct text theirs)
{
	ck_assert_uint_eq(ours.length, theirs.length);
	ck_assert_mem_eq(ours.bytes, theirs.bytes, theirs.length);
	text_free(&ours);
	text_free(&theirs);
}

START_TEST(every_capture_decodes_and_encodes_to_the_same_bytes)
{
	glob_t found;

	ck_assert_int_eq(glob("tests/data/moos/*.hex", 0, NULL, &found), 0);
	ck_assert_uint_eq(found.gl_pathc, 19);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		struct text theirs = read_dump(found.gl_pathv[i]), ours = {0};
		struct moos_message messages[8];

		if (i == 0)
			text_add(&ours, moos_greeting, sizeof moos_greeting);
		else
			moos_packet_write(&ours, messages, decode(theirs, messages));
		assert_same_bytes(ours, theirs);
	}
	globfree(&found);
}
END_TEST

START_TEST(fields_land_where_they_belong)
{
	struct text welcome = capture("03-s2c-welcome"), mail = capture("11-s2c-timing-plus-mail");
	struct moos_message messages[8];

	ck_assert_int_eq(decode(welcome, messages), 1);
	ck_assert(messages[0].type == MOOS_WELCOME && messages[0].id == MOOS_NO_ID);
	ck_assert(slice_is(messages[0].aux, "hostname=vm") && slice_is(messages[0].community, "auv1"));
	ck_assert_double_eq(messages[0].time, 17977288097.49021);
	ck_assert_int_eq(decode(mail, messages), 3);
	ck_assert_double_eq(messages[0].value, 17977288103.923172);
	ck_assert(messages[2].id == 6 && messages[2].data == MOOS_STRING);
	ck_assert(slice_is(messages[2].source, "console") && slice_is(messages[2].key, "FOO"));
	ck_assert(slice_is(messages[2].string, "2"));
	text_free(&welcome);
	text_free(&mail);
}
END_TEST

static struct shore shore;
static struct exchange exchange;

static void begin(enum frame frame)
{
	shore_init(&shore, LINK_MOOS);
	shore.scenario->frame = frame;
	STRING_COPY(shore.scenario->link.moos.client, "console");
	STRING_COPY(shore.scenario->link.moos.battery_field, "batt");
	STRING_COPY(shore.scenario->link.moos.storage_field, "altitude");
	exchange_init(&exchange, shore.scenario, 0);
	exchange_begin(&exchange, 1);
}

static void end(void)
{
	exchange_free(&exchange);
	shore_free(&shore);
}

static bool hear_bytewise(const char *name, struct error *why)
{
	struct text bytes = capture(name);
	bool open = true;

	for (size_t i = 0; open && i < bytes.length; i++)
		open = exchange_hear(&exchange, (struct slice){&bytes.bytes[i], 1}, 1, why);
	text_free(&bytes);
	return open;
}

/* Takes our next packet, and compares it with a capture but for its time. */
static void assert_sent(const char *name)
{
	struct text theirs = capture(name), ours = {0};
	struct moos_message their[8], our[8];
	struct text packet = {exchange.out.bytes, theirs.length, 0};

	ck_assert_int_eq(decode(theirs, their), 1);
	ck_assert_int_eq(decode(packet, our), 1);
	our[0].time = their[0].time;
	moos_packet_write(&ours, our, 1);
	text_drop_front(&exchange.out, theirs.length);
	assert_same_bytes(ours, theirs);
}

START_TEST(the_client_says_what_the_moosdb_accepted)
{
	struct error why;

	begin(FRAME_PLANAR);
	text_drop_front(&exchange.out, MOOS_GREETING_BYTES);
	assert_sent("02-c2s-hello-async");
	ck_assert_ok(hear_bytewise("03-s2c-welcome", &why), why);
	text_truncate(&exchange.out, 0);
	ck_assert_ok(exchange_beat(&exchange, 2, &why), why);
	assert_sent("04-c2s-timing");
	ck_assert(!exchange_beat(&exchange, 32, &why));
	ck_assert(!hear_bytewise("13-s2c-poison-duplicate-name", &why));
	ck_assert_str_has(why.message, "(\"console\") already exists");
	end();
}
END_TEST

START_TEST(real_mail_is_understood)
{
	const struct board *board = &exchange.board;
	struct error why;

	begin(FRAME_WGS84);
	ck_assert_ok(hear_bytewise("03-s2c-welcome", &why) &&
	                 hear_bytewise("20-s2c-node-report", &why) &&
	                 hear_bytewise("21-c2s-goto", &why),
	             why);
	ck_assert_double_eq(board->report.point.x_m, 40.75);
	ck_assert_double_eq(board->report.position.north, 43.82530591);
	ck_assert_double_eq(board->report.position.depth_m, 9.01);
	ck_assert_double_eq(board->report.storage_kbytes, 90.99);
	ck_assert(isnan(board->report.battery_pct)); /* 812.5 is no percentage */
	ck_assert_str_eq(board->report.mode, "DRIVE");
	ck_assert(board->go.set && board->go.mark.own && board->leg.point.x_m == 150);

	ck_assert_ok(hear_bytewise("22-s2c-arrived", &why), why);
	ck_assert(!board->go.set && !board->go.mark.own);
	ck_assert_double_eq(board->arrived.point.y_m, -2.451);
	ck_assert_str_eq(board->errors.text, "MissingDecVars:speed,course");

	/* The vehicle's origin. Its grid is turned by 0.9 degrees, which would be 0.66 m here. */
	const struct grid_point origin =
	    grid_point_of(FRAME_WGS84, &board->report, (struct position){-70.3304, 43.8253, 0});
	ck_assert_double_lt(hypot(origin.x_m, origin.y_m), 0.05);
	end();
}
END_TEST

START_TEST(broken_packets_are_refused_at_once)
{
	static const struct {
		size_t at;
		char byte;
		const char *complaint;
	} cases[] = {{3, 0x7f, "limit is 4 MiB"}, {0, 8, "8 bytes"},     {4, 2, "do not fit"},
	             {7, -1, "do not fit"},       {8, 1, "compressed"},  {9, 5, "do not fit"},
	             {22, -1, "do not fit"},      {74, 13, "do not fit"}};
	struct moos_packet packet;
	struct error error;

	for (int i = 0; i < COUNT_OF(cases); i++) {
		struct text bytes = capture("03-s2c-welcome");

		bytes.bytes[cases[i].at] = cases[i].byte;
		ck_assert_msg(!moos_packet_open(all_of(bytes), &packet, &error), "case %d", i);
		ck_assert_str_has(error.message, cases[i].complaint);
		text_free(&bytes);
	}
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, every_capture_decodes_and_encodes_to_the_same_bytes);
	tcase_add_test(tests, fields_land_where_they_belong);
	tcase_add_test(tests, the_client_says_what_the_moosdb_accepted);
	tcase_add_test(tests, real_mail_is_understood);
	tcase_add_test(tests, broken_packets_are_refused_at_once);
}
