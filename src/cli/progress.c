#include "shoal/cli/progress.h"

#include "shoal/base/system.h"
#include "shoal/base/units.h"

#include <math.h>
#include <unistd.h>

#define SHOWN_AFTER_S 0.5
#define REDRAWN_EVERY_S 0.2

enum {
	BAR_CELLS = 30,
	LINE_CELLS = 70,
};

struct progress progress_start(const char *label)
{
	const double now_s = monotonic_s();

	return (struct progress){label, now_s, now_s + SHOWN_AFTER_S, isatty(STDERR_FILENO), false};
}

void progress_update(struct progress *progress, double share_done)
{
	const double now_s = monotonic_s();
	char bar[BAR_CELLS + 1] = "";

	if (!progress->wanted || now_s < progress->drawn_s + REDRAWN_EVERY_S)
		return;
	share_done = fmin(fmax(share_done, 0), 1);
	for (int cell = 0; cell < BAR_CELLS; cell++)
		bar[cell] = cell < (int)(share_done * BAR_CELLS) ? '#' : '.';

	const double left_s = (now_s - progress->started_s) * (1 - share_done) / share_done;
	fprintf(stderr, "\r%s [%s] %3.0f%%, %6s left ", progress->label, bar, floor(100 * share_done),
	        share_done > 0 ? format_span(left_s / SECONDS_PER_H).text : "?");
	progress->drawn_s = now_s;
	progress->shown = true;
}

void progress_finish(struct progress *progress)
{
	if (progress->shown)
		fprintf(stderr, "\r%*s\r", LINE_CELLS, "");
	progress->shown = false;
}
