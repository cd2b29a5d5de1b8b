/* The lines link: a dialogue with a bridge, which is restarted whenever it fails. */

#include "shoal/base/memory.h"
#include "shoal/link/lines/bridge.h"
#include "shoal/link/lines/dialogue.h"

#include <math.h>
#include <string.h>

#define FIRST_RESTART_S 0.25
#define LONGEST_RESTART_S 60.0
#define STEADY_AFTER_S 60.0
#define LEAST_HELLO_WAIT_S 30.0
#define EXIT_WAIT_S 1.0
#define MOST_UNREAD_BYTES (8 << 20)

struct lines {
	struct dialogue dialogue;
	struct bridge bridge;
	int failures;
	double started_s, restart_s;
	double hung_up_s; /* when it was last seen with its output open */
	bool has_read;    /* in this round: a flood must leave the mission its turn */
	bool ending;      /* it has exited, and its last lines are being taken */
};

static void report_down(struct lines *lines, const char *why)
{
	struct live *live = &lines->dialogue.live;
	char text[REPORT_TEXT_SIZE];

	lines->dialogue.greeted = false;
	lines->restart_s =
	    live->now_s + back_off_s(++lines->failures, FIRST_RESTART_S, LONGEST_RESTART_S);
	STRING_COPY(text, why);
	if (!live->belief->link_down || strcmp(live->belief->link_fault, text) != 0)
		STRING_COPY(live_report(live, REPORT_LINK_DOWN, live->now_h, NO_VEHICLE, NO_PLACE)->text,
		            text);
	for (vehicle_id vehicle = 0; vehicle < live->belief->scenario->vehicle_count; vehicle++)
		live_lose_contact(live, vehicle, "the bridge is down");
}

static bool start_bridge(struct lines *lines, struct error *error)
{
	struct live *live = &lines->dialogue.live;

	if (!bridge_start(&lines->bridge, &live->belief->scenario->link, live->poll_fd, error))
		return false;
	lines->started_s = lines->hung_up_s = live->now_s;
	lines->ending = false;
	dialogue_begin(&lines->dialogue);
	bridge_write(&lines->bridge, &lines->dialogue.out);
	return true;
}

static void drop_bridge(struct lines *lines, const char *cause)
{
	struct error fate;

	if (lines->dialogue.greeted && lines->dialogue.live.now_s - lines->started_s > STEADY_AFTER_S)
		lines->failures = 0;
	bridge_stop(&lines->bridge, 0, cause, &fate);
	report_down(lines, fate.message);
}

/* Why a bridge that still runs is of no use, or NULL. */
static const char *complaint(const struct lines *lines)
{
	const struct dialogue *dialogue = &lines->dialogue;
	const struct live *live = &dialogue->live;
	const double hello_wait_s = fmax(live->belief->scenario->link.silence_s, LEAST_HELLO_WAIT_S);

	if (*dialogue->objection.message)
		return dialogue->objection.message;
	if (lines->ending)
		return NULL;
	if (live->now_s - lines->hung_up_s > EXIT_WAIT_S)
		return "the bridge closed its standard output";
	if (!dialogue->greeted && live->now_s - lines->started_s > hello_wait_s)
		return "the bridge never said hello; it must flush each line";
	if (dialogue->out.length > MOST_UNREAD_BYTES)
		return "the bridge has stopped reading its orders";
	return NULL;
}

static void supervise(struct lines *lines)
{
	struct error error;

	if (!lines->bridge.pid) {
		if (lines->dialogue.live.now_s >= lines->restart_s && !start_bridge(lines, &error))
			report_down(lines, error.message);
	} else if (lines->ending || complaint(lines)) {
		drop_bridge(lines, complaint(lines));
	} else {
		bridge_write(&lines->bridge, &lines->dialogue.out);
	}
}

static void read_bridge(struct lines *lines)
{
	char bytes[65536];
	const bool exited = bridge_has_exited(&lines->bridge);

	dialogue_hear(&lines->dialogue, bytes, bridge_read(&lines->bridge, bytes, sizeof bytes));
	if (!lines->bridge.hung_up)
		lines->hung_up_s = lines->dialogue.live.now_s;
	if (exited)
		dialogue_hear(&lines->dialogue, "\n", 1);
	lines->ending = exited;
}

static bool listen_to_bridge(struct live *live)
{
	struct lines *lines = (struct lines *)live;

	if (dialogue_listen(live))
		return true;
	if (lines->bridge.pid && !lines->has_read) {
		read_bridge(lines);
		lines->has_read = true;
		return true;
	}
	lines->has_read = false;
	supervise(lines);
	return false;
}

static void transmit(struct live *live, const struct order *order)
{
	struct lines *lines = (struct lines *)live;

	dialogue_transmit(live, order);
	if (lines->bridge.pid)
		bridge_write(&lines->bridge, &lines->dialogue.out);
}

static void close_lines(struct live *live)
{
	struct lines *lines = (struct lines *)live;

	if (lines->bridge.pid)
		bridge_stop(&lines->bridge, EXIT_WAIT_S, NULL, &(struct error){0});
	dialogue_free(&lines->dialogue);
	free(lines);
}

struct link *lines_open(const struct link_start *start, struct error *error)
{
	static const struct live_ops ops = {
	    .listen = listen_to_bridge, .transmit = transmit, .close = close_lines};
	char *const *command = start->belief->scenario->link.command;

	if (!command || !command[0]) {
		error_set(error, "a lines link needs link.command, the bridge and its arguments");
		return NULL;
	}
	struct lines *lines = NEW(struct lines);
	if (!dialogue_init(&lines->dialogue, &ops, start, error)) {
		free(lines);
		return NULL;
	}
	/* A new mission has a mistake in its scenario. One that has vehicles out must keep trying. */
	if (start->time_h == 0 && !start_bridge(lines, error)) {
		close_lines(&lines->dialogue.live);
		return NULL;
	}
	return &lines->dialogue.live.link;
}
