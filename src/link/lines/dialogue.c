#include "shoal/link/lines/dialogue.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

/* At most: an order taken, a stop passed, an arrival, a charge, its end, and contact. */
#define STEPS_PER_LINE 8
#define LARGEST_SKEW_S 60

bool dialogue_init(struct dialogue *dialogue, const struct live_ops *ops,
                   const struct link_start *start, struct error *error)
{
	if (!live_init(&dialogue->live, ops, start, error))
		return false;
	STRING_FORMAT(dialogue->mission, "%.0f", start->started_unix_s * 1000);
	dialogue->marks = NEW_ARRAY(struct marks, start->belief->scenario->vehicle_count);
	dialogue->buffers_s = NEW_ARRAY(double, MAX_PLACES);
	return true;
}

void dialogue_free(struct dialogue *dialogue)
{
	text_free(&dialogue->in);
	text_free(&dialogue->out);
	free(dialogue->marks);
	free(dialogue->buffers_s);
	live_free(&dialogue->live);
}

void dialogue_begin(struct dialogue *dialogue)
{
	struct live *live = &dialogue->live;
	const struct scenario *scenario = live->belief->scenario;

	text_truncate(&dialogue->in, 0);
	text_truncate(&dialogue->out, 0);
	dialogue->in_taken = 0;
	dialogue->line_number = 0;
	dialogue->greeted = dialogue->skipping = false;
	dialogue->objection.message[0] = '\0';
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		dialogue->marks[vehicle] = (struct marks){.order = NO_ORDER};
	bridge_hello_write(&dialogue->out, live->belief, dialogue->mission, live->now_h,
	                   scenario->link.time_warp);
}

void dialogue_hear(struct dialogue *dialogue, const char *bytes, size_t length)
{
	text_drop_front(&dialogue->in, dialogue->in_taken);
	dialogue->in_taken = 0;
	text_add(&dialogue->in, bytes, length);
}

void dialogue_transmit(struct live *live, const struct order *order)
{
	struct dialogue *dialogue = (struct dialogue *)live;

	dialogue->marks[order->vehicle].unanswered++;
	bridge_order_write(&dialogue->out, live->belief->scenario, dialogue->mission, order);
}

static bool greet(struct dialogue *dialogue, struct error *why)
{
	const struct bridge_line *line = &dialogue->line;
	struct live *live = &dialogue->live;

	if (dialogue->greeted)
		return FAIL(why, "repeated: the bridge has already said hello");
	if (line->version != LINES_VERSION) {
		error_set(&dialogue->objection, "the bridge speaks version %g, and Shoal speaks %d",
		          line->version, LINES_VERSION);
		return FAIL(why, "%s", dialogue->objection.message);
	}
	dialogue->greeted = true;
	live->docks_reported = line->docking;
	live_report(live, REPORT_LINK_UP, live->now_h, NO_VEHICLE, NO_PLACE);
	live_follow_warp(live, isnan(line->time_warp) ? 1 : line->time_warp);
	return true;
}

static bool date_line(const struct live *live, struct bridge_line *line, struct error *why)
{
	const double age_s = isnan(line->unix_s) ? 0 : live->unix_s - line->unix_s;

	line->reading.at_h = fmax(0, live->now_h - fmax(0, age_s) * live->clock.warp / SECONDS_PER_H);
	return age_s >= -LARGEST_SKEW_S ||
	       FAIL(why, "\"unix_s\" is %.0f s in the future; set the clock that it comes from",
	            -age_s);
}

static bool take_line(struct dialogue *dialogue, const char *bytes, size_t length,
                      struct error *why)
{
	struct bridge_line *line = &dialogue->line;

	if (!bridge_line_read(bytes, length, dialogue->live.belief->scenario, dialogue->mission, line,
	                      why))
		return false;
	if (line->type == LINE_HELLO)
		return greet(dialogue, why);
	if (!dialogue->greeted)
		return FAIL(why, "the bridge's first line must be its \"hello\"");
	if (!date_line(&dialogue->live, line, why) ||
	    !dialogue_admit(dialogue, crc32(0, (const Bytef *)bytes, (uInt)length), why))
		return false;
	dialogue_read(dialogue);
	dialogue->steps_left = line->type == LINE_BUFFER ? 0 : STEPS_PER_LINE;
	return true;
}

static void reject_line(struct dialogue *dialogue, struct error *why)
{
	error_prefix(why, "the bridge's line %lld", dialogue->line_number);
	live_reject(&dialogue->live, 1, why->message);
}

static bool is_blank(const char *bytes, size_t length)
{
	while (length > 0 && (*bytes == ' ' || *bytes == '\t' || *bytes == '\r')) {
		bytes++;
		length--;
	}
	return length == 0;
}

static bool take_next_line(struct dialogue *dialogue)
{
	const char *bytes = text_string(&dialogue->in) + dialogue->in_taken;
	const size_t unread = dialogue->in.length - dialogue->in_taken;
	const char *end = memchr(bytes, '\n', unread);
	const size_t length = end ? (size_t)(end - bytes) : unread;
	const bool skipped = dialogue->skipping;
	struct error why;

	if (unread == 0 || (!end && !skipped && length <= LONGEST_LINE_BYTES))
		return false;
	dialogue->in_taken += length + (end != NULL);
	dialogue->skipping = !end;
	if (skipped)
		return true;
	dialogue->line_number++;
	if (length > LONGEST_LINE_BYTES) {
		error_set(&why, "longer than the limit of %d bytes", LONGEST_LINE_BYTES);
		reject_line(dialogue, &why);
	} else if (!is_blank(bytes, length) && !take_line(dialogue, bytes, length, &why)) {
		reject_line(dialogue, &why);
	}
	return true;
}

bool dialogue_listen(struct live *live)
{
	struct dialogue *dialogue = (struct dialogue *)live;

	if (dialogue->steps_left == 0)
		return take_next_line(dialogue);
	dialogue_follow(dialogue);
	dialogue->steps_left = live_is_quiet(live) ? 0 : dialogue->steps_left - 1;
	return true;
}
