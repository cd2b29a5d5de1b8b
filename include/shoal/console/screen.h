#ifndef SHOAL_CONSOLE_SCREEN_H
#define SHOAL_CONSOLE_SCREEN_H

#include "shoal/console/preferences.h"

/* The terminal, of which a process has one. However the process ends, it is restored. */

struct area {
	int x, y, width, height;
};

bool screen_is_usable(struct error *error);
bool screen_open(const struct preferences *preferences, struct error *error);
void screen_close(void);

bool screen_is_ascii(void);

/* A frame is drawn with pens between these two. Only what has changed is sent; the second returns
 * about how many seconds that would keep a slow link busy. */
struct area screen_begin_frame(void);
double screen_end_frame(void);

/* Shows the cursor there in this frame. */
void screen_place_cursor(int x, int y);
void screen_repaint(void);
void screen_ring(void);

/* Frames are numbered from 1. A terminal is asked now and then how far it has got, and its answer
 * comes in line with the keys: a key that is read before a frame has arrived was typed blind. Of a
 * terminal that never answers, every frame counts as arrived. */
long screen_frames_sent(void);
long screen_frames_arrived(void);

/* Whether the link is so far behind that frames would only pile up. */
bool screen_is_behind(void);

enum screen_event {
	SCREEN_QUIET,
	SCREEN_CHANGED, /* resized, or back from the background */
	SCREEN_INTERRUPTED,
	SCREEN_GONE,
};

/* Sleeps until there is a key, a signal or input on `other_fd`, which may be -1. */
enum screen_event screen_wait(int other_fd, double timeout_s);

bool screen_has_input(void);

/* NO_KEY if none is waiting. */
key_code screen_read_key(void);

#endif
