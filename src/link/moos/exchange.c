#include "shoal/link/moos/exchange.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"

#include <math.h>

/* The MOOSDB drops a client that sends nothing for 5 s. */
#define BEAT_EVERY_S 1.0
#define LEAST_SILENCE_S 5.0

#define ERRORS_EVERY_S 1.0
#define WARP_STEP 0.01
#define CLOCKS_AGREE_S 3600.0
#define SLOPE_ERROR 0.02

void posts_add(struct posts *posts, const char *key, const char *text)
{
	if (!*key || posts->count == MOST_POSTS)
		return;
	STRING_COPY(posts->items[posts->count].key, key);
	STRING_COPY(posts->items[posts->count].text, text);
	posts->count++;
}

void exchange_init(struct exchange *exchange, const struct scenario *scenario, vehicle_id vehicle)
{
	*exchange = (struct exchange){.settings = {.names = scenario->link.moos,
	                                           .frame = scenario->frame,
	                                           .silence_s = scenario->link.silence_s}};
	STRING_COPY(exchange->settings.vehicle, scenario->vehicles[vehicle].name);
}

void exchange_free(struct exchange *exchange)
{
	text_free(&exchange->in);
	text_free(&exchange->out);
}

void exchange_begin(struct exchange *exchange, double now_s)
{
	struct moos_message hello =
	    moos_message_new(MOOS_HELLO, MOOS_STRING, "asynchronous", unix_time_s());

	hello.string = slice_of(exchange->settings.names.client);
	text_add(&exchange->out, moos_greeting, sizeof moos_greeting);
	moos_packet_write(&exchange->out, &hello, 1);
	exchange->answered_s = now_s;
	exchange->beat_s = now_s + BEAT_EVERY_S;
}

void exchange_end(struct exchange *exchange, const char *why)
{
	const struct board before = exchange->board;

	exchange_free(exchange);
	*exchange = (struct exchange){
	    .settings = exchange->settings,
	    .board = {.connection = before.connection + 1, .rejected = before.rejected},
	};
	STRING_COPY(exchange->board.rejection, before.rejection);
	STRING_COPY(exchange->board.trouble, why);
}

static struct moos_message own_message(struct exchange *exchange, enum moos_type type,
                                       enum moos_data data, const char *key, double now_s)
{
	struct moos_message message =
	    moos_message_new(type, data, key, moos_clock_read(&exchange->board.clock, now_s));

	message.id = exchange->next_id;
	message.source = slice_of(exchange->settings.names.client);
	exchange->next_id = (exchange->next_id + 1) % INT32_MAX;
	return message;
}

/* The helm drops mail that is stamped more than a minute from its own warped clock. */
void exchange_post(struct exchange *exchange, const struct posts *posts, double now_s)
{
	struct moos_message messages[MOST_POSTS];

	if (!exchange->board.ready || posts->count == 0)
		return;
	for (int i = 0; i < posts->count; i++) {
		messages[i] = own_message(exchange, MOOS_NOTIFY, MOOS_STRING, posts->items[i].key, now_s);
		messages[i].string = slice_of(posts->items[i].text);
	}
	moos_packet_write(&exchange->out, messages, posts->count);
}

/* The node report comes last: once one is here, so are the old values of all the others. */
static void subscribe(struct exchange *exchange, double now_s)
{
	const struct moos_names *names = &exchange->settings.names;
	const char *const keys[] = {
	    BEHAVIOUR_ERROR_VAR, names->leg_var,    names->go_var,       names->arrived_var,
	    names->result_var,   names->return_var, names->override_var, names->report_var,
	};
	struct moos_message messages[COUNT_OF(keys)];
	int count = 0;

	for (int i = 0; i < COUNT_OF(keys); i++) {
		if (!*keys[i])
			continue;
		messages[count] = own_message(exchange, MOOS_REGISTER, MOOS_DOUBLE, keys[i], now_s);
		messages[count++].value = i == 0 ? ERRORS_EVERY_S : 0;
	}
	moos_packet_write(&exchange->out, messages, count);
}

/* It is answered only if it leads its packet. */
static void send_beat(struct exchange *exchange, double now_s)
{
	const struct moos_clock *clock = &exchange->board.clock;
	const double stamp = clock->time + (now_s - clock->at_s) * (clock->warp > 0 ? clock->warp : 1);
	struct moos_message timing = moos_message_new(MOOS_TIMING, MOOS_DOUBLE, "_async_timing", stamp);

	timing.value = 0;
	moos_packet_write(&exchange->out, &timing, 1);
	exchange->beats[exchange->beat_count++ % BEATS_KEPT] = (struct beat){stamp, now_s};
}

bool exchange_beat(struct exchange *exchange, double now_s, struct error *why)
{
	const double silence_s = fmax(exchange->settings.silence_s, LEAST_SILENCE_S);

	if (now_s - exchange->answered_s > silence_s)
		return FAIL(why, "no answer for %g s", silence_s);
	if (now_s < exchange->beat_s)
		return true;
	exchange->beat_s = now_s + BEAT_EVERY_S;
	if (exchange->welcomed)
		send_beat(exchange, now_s);
	return true;
}

static double plausible(double warp)
{
	return warp >= SLOWEST_WARP && warp <= FASTEST_WARP ? warp : 0;
}

/* A MOOS clock is Unix time multiplied by the warp, so the warp is plain if the two machines
 * roughly agree on the time. */
static double warp_by_ratio(double time)
{
	const double unix_s = unix_time_s();
	const double warp = round(time / unix_s / WARP_STEP) / (1 / WARP_STEP);

	return plausible(warp) > 0 && fabs(time / warp - unix_s) < CLOCKS_AGREE_S ? warp : 0;
}

/* If they do not, it is the clock's rate, rounded to the simplest figure that fits. */
static double warp_by_slope(struct sounding first, struct sounding last)
{
	const double span_s = last.at_s - first.at_s, slope = (last.time - first.time) / span_s;

	if (!(span_s >= BEAT_EVERY_S) || first.slack_s + last.slack_s > SLOPE_ERROR * span_s ||
	    plausible(slope) == 0)
		return 0;
	for (int digits = 1;; digits++) {
		const double step = pow(10, floor(log10(slope)) + 1 - digits);
		const double warp = round(slope / step) * step;

		if (fabs(warp - slope) <= SLOPE_ERROR * slope)
			return warp;
	}
}

static void take_timing(struct exchange *exchange, const struct moos_message *answer, double now_s)
{
	struct board *board = &exchange->board;
	const struct beat *beat = NULL;

	exchange->answered_s = now_s;
	for (unsigned i = 0; i < BEATS_KEPT && i < exchange->beat_count; i++)
		if (exchange->beats[i].stamp == answer->time)
			beat = &exchange->beats[i];
	if (!beat || !isfinite(answer->value))
		return;

	const double slack_s = (now_s - beat->sent_s) / 2;
	const struct sounding sounding = {answer->value, now_s - slack_s, slack_s};
	if (board->clock.warp == 0)
		board->clock.warp = warp_by_ratio(sounding.time);
	if (board->clock.warp == 0 && exchange->first.at_s > 0)
		board->clock.warp = warp_by_slope(exchange->first, sounding);
	if (exchange->first.at_s == 0 || slack_s < exchange->first.slack_s / 2)
		exchange->first = sounding;

	/* A slow answer says less than the clock that we have, unless it rules that clock out. */
	const double gap = fabs(moos_clock_read(&board->clock, sounding.at_s) - sounding.time);
	if (!board->ready || gap > slack_s * board->clock.warp)
		board->clock = (struct moos_clock){board->clock.warp, sounding.time, sounding.at_s};
	board->ready = board->clock.warp > 0;
}

static void take_welcome(struct exchange *exchange, const struct moos_message *welcome,
                         double now_s)
{
	struct board *board = &exchange->board;

	exchange->welcomed = true;
	exchange->answered_s = now_s;
	SLICE_COPY(board->community, welcome->community);
	board->welcome_time = welcome->time;
	board->welcome_s = now_s;
	board->clock = (struct moos_clock){0, isfinite(welcome->time) ? welcome->time : 0, now_s};
	subscribe(exchange, now_s);
	send_beat(exchange, now_s);
}

static bool take_message(struct exchange *exchange, const struct moos_message *message,
                         double now_s, struct error *why)
{
	char reason[NAME_SIZE];

	if (message->type == MOOS_REFUSAL) {
		SLICE_COPY(reason, message->string);
		return FAIL(why, "refused: %s", reason);
	}
	if (message->type == MOOS_WELCOME && !exchange->welcomed)
		take_welcome(exchange, message, now_s);
	else if (message->type == MOOS_TIMING)
		take_timing(exchange, message, now_s);
	else if (message->type == MOOS_NOTIFY && exchange->welcomed && message->key.length > 0)
		board_take(&exchange->board, &exchange->settings, message, now_s);
	return true;
}

bool exchange_hear(struct exchange *exchange, struct slice bytes, double now_s, struct error *why)
{
	struct text *in = &exchange->in;
	struct moos_packet packet;
	struct moos_message message;
	size_t taken = 0;

	text_add(in, bytes.bytes, bytes.length);
	do {
		if (!moos_packet_open((struct slice){in->bytes + taken, in->length - taken}, &packet, why))
			return false;
		while (moos_packet_next(&packet, &message))
			if (!take_message(exchange, &message, now_s, why))
				return false;
		taken += packet.length;
	} while (packet.length > 0);
	text_drop_front(in, taken);
	return true;
}
