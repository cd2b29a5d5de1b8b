#include "support/tether.h"

#include "shoal/base/memory.h"

static bool look(struct live *live)
{
	struct tether *tether = (struct tether *)live;
	struct board *board = &tether->exchange.board;

	tether->pilot.board = *board;
	if (board->rejected > 0)
		live_reject(live, board->rejected, board->rejection);
	board->rejected = 0;
	if (board->ready)
		live_follow_warp(live, board->clock.warp);
	return false;
}

static void send_posts(struct tether *tether)
{
	exchange_post(&tether->exchange, &tether->pilot.posts, tether->live.now_s);
	tether->pilot.posts.count = 0;
}

static void tend(struct live *live, vehicle_id vehicle)
{
	if (vehicle == 0)
		pilot_tend(&((struct tether *)live)->pilot);
	send_posts((struct tether *)live);
}

static void transmit(struct live *live, const struct order *order)
{
	pilot_transmit(&((struct tether *)live)->pilot, order);
	send_posts((struct tether *)live);
}

static void close_tether(struct live *live)
{
	exchange_free(&((struct tether *)live)->exchange);
	live_free(live);
	free(live);
}

struct tether *tether_open(struct shore *shore)
{
	static const struct live_ops ops = {look, tend, transmit, close_tether};
	const struct link_start start = shore_start(shore);
	struct tether *tether = NEW(struct tether);
	struct error error;

	shore_close_link(shore);
	if (!live_init(&tether->live, &ops, &start, &error))
		abort();
	shore->link = &tether->live.link;
	exchange_init(&tether->exchange, shore->scenario, 0);
	exchange_begin(&tether->exchange, shore->now_s);
	pilot_init(&tether->pilot, &tether->live, 0);
	shore_pass(shore, 0);
	return tether;
}

void tether_reconnect(struct shore *shore, const char *why)
{
	struct exchange *exchange = &((struct tether *)shore->link)->exchange;

	exchange_end(exchange, why);
	exchange_begin(exchange, shore->now_s);
}

bool tether_hear(struct shore *shore, struct slice bytes)
{
	struct exchange *exchange = &((struct tether *)shore->link)->exchange;
	struct error why;

	if (exchange_hear(exchange, bytes, shore->now_s, &why) &&
	    exchange_beat(exchange, shore->now_s, &why))
		return true;
	tether_reconnect(shore, why.message);
	return false;
}
