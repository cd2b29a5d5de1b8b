#include "shoal/link/live/live.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/model/present.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define REJECTION_BURST 20
#define REJECTION_EVERY_S 5
#define CHATTER_BURST 10
#define CHATTER_EVERY_S 10

struct report *live_report(struct live *live, enum report_kind kind, double at_h,
                           vehicle_id vehicle, place_id place)
{
	APPEND(live->queue, live->queued,
	       report_new(kind, fmax(0, fmin(at_h, live->now_h)), vehicle, place));
	return &live->queue[live->queued - 1];
}

static void say_rejections(struct live *live)
{
	if (live->rejected.count == 0 ||
	    !(live->winding_up ||
	      allowance_take(&live->rejections, REJECTION_BURST, REJECTION_EVERY_S, live->now_s)))
		return;
	struct report *report = live_report(live, REPORT_REJECTED, live->now_h, NO_VEHICLE, NO_PLACE);
	report->count = live->rejected.count;
	STRING_COPY(report->text, live->rejected.text);
	live->rejected.count = 0;
}

void live_reject(struct live *live, int count, const char *text)
{
	live->rejected.count = (int)fmin((double)live->rejected.count + count, INT_MAX);
	STRING_COPY(live->rejected.text, text);
	say_rejections(live);
}

static bool may_chatter(struct live *live, struct track *track)
{
	return allowance_take(&track->chatter, CHATTER_BURST, CHATTER_EVERY_S, live->now_s);
}

static void say_contact_lost(struct live *live, vehicle_id vehicle, double at_h, const char *why)
{
	struct track *track = &live->tracks[vehicle];

	STRING_COPY(track->lost_for, why);
	STRING_COPY(live_report(live, REPORT_CONTACT_LOST, at_h, vehicle, NO_PLACE)->text, why);
	track->fix = reading_new(0);
}

void live_lose_contact(struct live *live, vehicle_id vehicle, const char *why)
{
	struct track *track = &live->tracks[vehicle];

	if (!live_status(live, vehicle)->out_of_contact)
		live_say_reading(live, vehicle);
	else if (strncmp(track->lost_for, why, sizeof track->lost_for - 4) == 0 ||
	         !may_chatter(live, track))
		return;
	say_contact_lost(live, vehicle, live->now_h, why);
}

void live_make_contact(struct live *live, vehicle_id vehicle)
{
	struct track *track = &live->tracks[vehicle];

	live_say_reading(live, vehicle);
	live_report(live, REPORT_CONTACT_MADE, live->now_h, vehicle, NO_PLACE);
	track->heard_s = live->now_s;
	track->tries = 0;
	track->send_s = 0;
}

static void tend_contact(struct live *live, vehicle_id vehicle)
{
	const double silence_s = live->belief->scenario->link.silence_s;
	char why[REPORT_TEXT_SIZE];

	if (live_status(live, vehicle)->out_of_contact ||
	    live->now_s - live->tracks[vehicle].heard_s <= silence_s)
		return;
	STRING_FORMAT(why, "nothing heard for %g s", silence_s);
	live_lose_contact(live, vehicle, why);
}

static void tend_fault(struct live *live, vehicle_id vehicle)
{
	struct track *track = &live->tracks[vehicle];

	if (strcmp(track->fault, live_status(live, vehicle)->fault) != 0 && may_chatter(live, track))
		STRING_COPY(live_report(live, REPORT_FAULT, live->now_h, vehicle, NO_PLACE)->text,
		            track->fault);
}

/* Stops at the first chore that has something to report, since the next must see it folded. */
static void tend(struct live *live, vehicle_id vehicle)
{
	static void (*const chores[])(struct live *, vehicle_id) = {
	    tend_contact, live_tend_reading, live_tend_stay, live_tend_order, tend_fault,
	};

	if (live->ops->tend)
		live->ops->tend(live, vehicle);
	for (int i = 0; i < COUNT_OF(chores) && live_is_quiet(live); i++)
		chores[i](live, vehicle);
}

/* All input comes first, so that no order goes out on an old battery report, and so that a stalled
 * mission does not mistake its own silence for the vehicles'. */
static bool step(struct live *live)
{
	if (live->time_jumped || live->winding_up)
		return false;
	if (live->listening) {
		live->listening = live->ops->listen(live);
	} else if (live->tending < live->belief->scenario->vehicle_count) {
		tend(live, live->tending);
		live->tending += live_is_quiet(live);
	} else {
		say_rejections(live);
		return !live_is_quiet(live);
	}
	return true;
}

void live_begin_round(struct live *live, double now_h, double now_s, double unix_s)
{
	eventfd_t wakes;

	eventfd_read(live->wake_fd, &wakes);
	live->now_h = fmax(live->now_h, now_h);
	live->now_s = now_s;
	live->unix_s = unix_s;
	live->in_round = live->listening = true;
	live->time_jumped = false;
	live->tending = 0;
}

static void wind_up(struct link *link)
{
	struct live *live = (struct live *)link;

	live->winding_up = true;
	say_rejections(live);
}

static bool receive(struct link *link, double until_h, struct message *message)
{
	struct live *live = (struct live *)link;
	struct error error;

	if (!live->in_round)
		live_begin_round(live, until_h, real_time_s(), unix_time_s());
	for (;;) {
		while (live->taken < live->queued) {
			*message = (struct message){live->now_h, .report = live->queue[live->taken++]};
			if (report_check(&message->report, live->belief->scenario, &error))
				return true;
			live_reject(live, 1, error.message);
		}
		live->queued = live->taken = 0;
		if (!step(live)) {
			live->in_round = false;
			return false;
		}
	}
}

static void send_order(struct link *link, const struct order *order, double now_h)
{
	struct live *live = (struct live *)link;
	struct track *track = &live->tracks[order->vehicle];

	(void)now_h;
	track->released = order->id;
	track->tries = 0;
	if (track->failures == 0)
		track->send_s = 0;
	live_wake(live);
}

static void take_change(struct link *link, const struct change *change, double now_h)
{
	struct live *live = (struct live *)link;

	live_wake(live);
	if (change->vehicle == NO_VEHICLE || change->kind == CHANGE_FAIL)
		return;

	const struct vehicle_status *status = live_status(live, change->vehicle);
	live->tracks[change->vehicle].cut_hold = status->order.id;
	/* The belief has put it back at a depot, which is only a guess. */
	if (change->kind == CHANGE_RESTORE && status->activity == ACTIVITY_WAITING &&
	    status->since_h >= now_h)
		say_contact_lost(live, change->vehicle, now_h, "not heard from since it was restored");
}

static void close_link(struct link *link)
{
	struct live *live = (struct live *)link;

	live->ops->close(live);
}

static double read_clock_h(struct link *link)
{
	return live_clock_read_h(&((struct live *)link)->clock, real_time_s());
}

static int descriptor(struct link *link)
{
	return ((struct live *)link)->poll_fd;
}

void live_wake(const struct live *live)
{
	eventfd_write(live->wake_fd, 1);
}

void live_follow_warp(struct live *live, double warp)
{
	if (live->belief->scenario->link.time_warp > 0)
		return;
	/* What was heard must be timed by the new clock, which the mission has yet to read. */
	if (warp != live->clock.warp) {
		live->time_jumped = true;
		live_wake(live);
	}
	live_clock_set_warp(&live->clock, warp, live->now_s);
}

static void start_track(struct live *live, vehicle_id vehicle)
{
	const struct vehicle_status *status = live_status(live, vehicle);
	struct track *track = &live->tracks[vehicle];

	track->latest = reading_new(0);
	for (enum figure figure = 0; figure < FIGURE_COUNT; figure++)
		track->unsaid_h[figure] = NAN;
	track->released = status->order.id;
	track->cut_hold = NO_ORDER;
	STRING_COPY(track->fault, status->fault);
	say_contact_lost(live, vehicle, live->now_h, "not heard from yet");
}

bool live_init(struct live *live, const struct live_ops *ops, const struct link_start *start,
               struct error *error)
{
	static const struct link_ops link_ops = {
	    .receive = receive,
	    .send = send_order,
	    .change = take_change,
	    .close = close_link,
	    .clock_h = read_clock_h,
	    .descriptor = descriptor,
	    .wind_up = wind_up,
	};
	const struct scenario *scenario = start->belief->scenario;
	struct epoll_event readable = {.events = EPOLLIN};

	*live = (struct live){
	    .link.ops = &link_ops,
	    .ops = ops,
	    .belief = start->belief,
	    .now_h = start->time_h,
	    .now_s = real_time_s(),
	    .tracks = NEW_ARRAY(struct track, scenario->vehicle_count),
	    .poll_fd = epoll_create1(EPOLL_CLOEXEC),
	    .wake_fd = eventfd(1, EFD_CLOEXEC | EFD_NONBLOCK),
	};
	if (live->poll_fd < 0 || live->wake_fd < 0 ||
	    epoll_ctl(live->poll_fd, EPOLL_CTL_ADD, live->wake_fd, &readable) != 0) {
		error_set(error, "cannot open the link: %s", strerror(errno));
		live_free(live);
		return false;
	}
	live_clock_start(&live->clock, start, scenario->link.time_warp);
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		start_track(live, vehicle);
	return true;
}

void live_free(struct live *live)
{
	close(live->poll_fd);
	close(live->wake_fd);
	free(live->tracks);
	free(live->queue);
}
