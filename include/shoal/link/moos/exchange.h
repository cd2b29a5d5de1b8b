#ifndef SHOAL_LINK_MOOS_EXCHANGE_H
#define SHOAL_LINK_MOOS_EXCHANGE_H

#include "shoal/link/moos/board.h"

/* One connection to a MOOSDB, as bytes in and bytes out: the handshake, the subscriptions, the
 * heartbeat and the clock. It knows nothing of sockets. */

enum {
	MOST_POSTS = 16,
	BEATS_KEPT = 32,
};

/* String values to write, in order. */
struct posts {
	int count;
	struct post {
		char key[NAME_SIZE];
		char text[NAME_SIZE];
	} items[MOST_POSTS];
};

void posts_add(struct posts *posts, const char *key, const char *text);

struct beat {
	double stamp, sent_s;
};

/* A reading of the MOOSDB's clock, made at some moment within `slack_s` of `at_s`. */
struct sounding {
	double time, at_s, slack_s;
};

struct exchange {
	struct moos_settings settings;
	struct board board;
	struct text in, out;
	bool welcomed;
	int next_id;
	double answered_s, beat_s;
	struct beat beats[BEATS_KEPT];
	unsigned beat_count;
	struct sounding first;
};

void exchange_init(struct exchange *exchange, const struct scenario *scenario, vehicle_id vehicle);
void exchange_free(struct exchange *exchange);

/* A connection has been made, or is lost. */
void exchange_begin(struct exchange *exchange, double now_s);
void exchange_end(struct exchange *exchange, const char *why);

/* Both fail when the connection is of no more use. Call the second at least by `beat_s`. */
bool exchange_hear(struct exchange *exchange, struct slice bytes, double now_s, struct error *why);
bool exchange_beat(struct exchange *exchange, double now_s, struct error *why);

void exchange_post(struct exchange *exchange, const struct posts *posts, double now_s);

#endif
