/* The MOOS link: a client and a pilot for each vehicle. */

#include "shoal/base/memory.h"
#include "shoal/link/moos/client.h"
#include "shoal/link/moos/pilot.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct moos {
	struct live live;
	int stop_fd;
	int vehicle_count;
	struct moos_client **clients;
	struct pilot *pilots;
};

/* The mission keeps its warp for as long as any vehicle has it. */
static void follow_warp(struct moos *moos)
{
	double warp = 0;

	for (vehicle_id vehicle = moos->vehicle_count - 1; vehicle >= 0; vehicle--) {
		const struct board *board = &moos->pilots[vehicle].board;

		if (board->ready && moos->live.clock.warp_known &&
		    board->clock.warp == moos->live.clock.warp)
			return;
		warp = board->ready ? board->clock.warp : warp;
	}
	if (warp > 0)
		live_follow_warp(&moos->live, warp);
}

static bool look_at_boards(struct live *live)
{
	struct moos *moos = (struct moos *)live;

	for (vehicle_id vehicle = 0; vehicle < moos->vehicle_count; vehicle++) {
		struct board *board = &moos->pilots[vehicle].board;

		moos_client_look(moos->clients[vehicle], board);
		if (board->rejected > 0)
			live_reject(live, board->rejected, board->rejection);
	}
	follow_warp(moos);
	return false;
}

static void send_posts(struct moos *moos, vehicle_id vehicle)
{
	struct pilot *pilot = &moos->pilots[vehicle];

	if (pilot->posts.count > 0)
		moos_client_post(moos->clients[vehicle], pilot->board.connection, &pilot->posts);
	pilot->posts.count = 0;
}

static void tend(struct live *live, vehicle_id vehicle)
{
	struct moos *moos = (struct moos *)live;

	pilot_tend(&moos->pilots[vehicle]);
	send_posts(moos, vehicle);
}

static void transmit(struct live *live, const struct order *order)
{
	struct moos *moos = (struct moos *)live;

	pilot_transmit(&moos->pilots[order->vehicle], order);
	send_posts(moos, order->vehicle);
}

static void close_moos(struct live *live)
{
	struct moos *moos = (struct moos *)live;

	eventfd_write(moos->stop_fd, 1);
	for (vehicle_id vehicle = 0; vehicle < moos->vehicle_count; vehicle++)
		moos_client_free(moos->clients[vehicle]);
	close(moos->stop_fd);
	free(moos->clients);
	free(moos->pilots);
	live_free(live);
	free(moos);
}

static bool start_clients(struct moos *moos, struct error *error)
{
	moos->vehicle_count = moos->live.belief->scenario->vehicle_count;
	moos->clients = NEW_ARRAY(struct moos_client *, moos->vehicle_count);
	moos->pilots = NEW_ARRAY(struct pilot, moos->vehicle_count);
	moos->stop_fd = eventfd(0, EFD_CLOEXEC);
	if (moos->stop_fd < 0)
		return FAIL(error, "cannot open the link: %s", strerror(errno));
	for (vehicle_id vehicle = 0; vehicle < moos->vehicle_count; vehicle++) {
		pilot_init(&moos->pilots[vehicle], &moos->live, vehicle);
		moos->clients[vehicle] = moos_client_start(&moos->live, vehicle, moos->stop_fd, error);
		if (!moos->clients[vehicle])
			return false;
	}
	return true;
}

struct link *moos_open(const struct link_start *start, struct error *error)
{
	static const struct live_ops ops = {look_at_boards, tend, transmit, close_moos};
	struct moos *moos = NEW(struct moos);

	if (!live_init(&moos->live, &ops, start, error)) {
		free(moos);
		return NULL;
	}
	if (!start_clients(moos, error)) {
		close_moos(&moos->live);
		return NULL;
	}
	return &moos->live.link;
}
