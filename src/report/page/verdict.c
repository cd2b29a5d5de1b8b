#include "shoal/base/memory.h"
#include "shoal/report/page/html.h"
#include "shoal/report/page/sections.h"

#include <math.h>

/* What was lost and why, in words and tables. */

enum {
	WORST_NODES = 8
};

static const struct {
	const char *title, *meaning;
} causes[CAUSE_COUNT] = {
    [CAUSE_RANGE] = {"Out of range",
                     "no vehicle could fly from a working depot to the node and back"},
    [CAUSE_RATE] = {"Faster than stated",
                    "the node was making data faster than its stated steady rate"},
    [CAUSE_STORAGE] = {"Storage full", "the last vehicle to call had filled its storage"},
    [CAUSE_FAILURE] = {"Fleet short-handed", "a vehicle, a depot or a dock was out of service"},
    [CAUSE_CONTACT] = {"Out of contact", "a vehicle could not be given orders"},
    [CAUSE_DOCKED] = {"Fleet at the docks", "half the vehicles or more were charging or queueing"},
    [CAUSE_IDLE] = {"Fleet idle", "half the vehicles or more were holding or waiting for orders"},
    [CAUSE_BUSY] = {"Fleet busy", "the vehicles were at work, and none came in time"},
};

static enum cause main_cause(const double lost_kbytes[CAUSE_COUNT])
{
	enum cause most = CAUSE_BUSY;

	for (enum cause cause = 0; cause < CAUSE_COUNT; cause++)
		if (lost_kbytes[cause] > lost_kbytes[most])
			most = cause;
	return most;
}

static double fleet_hours(const struct debrief *debrief, enum leg_kind kind)
{
	double hours = 0;

	for (vehicle_id vehicle = 0; vehicle < debrief->fold.scenario->vehicle_count; vehicle++)
		hours += debrief->vehicles[vehicle].hours[kind];
	return hours;
}

static int count_losers(const struct debrief *debrief)
{
	int count = 0;

	for (place_id place = 0; place < debrief->losses.place_count; place++)
		count += debrief->losses.places[place].status.lost_kbytes > LEAST_LOSS_KBYTES;
	return count;
}

static void write_overflow_sentence(FILE *page, const struct debrief *debrief, place_id worst)
{
	const struct scenario *scenario = debrief->fold.scenario;
	const double lost_kbytes = debrief->summary.totals.lost_kbytes;
	const enum cause cause = main_cause(debrief->losses.lost_kbytes);
	const int losers = count_losers(debrief);

	if (losers > 1)
		markup(page, " Buffers overflowed at %s of the %s nodes, worst of all at <i>%s</i> (%s).",
		       format_figure(losers).text,
		       format_figure(scenario->place_count - scenario->depot_count).text,
		       scenario->places[worst].name,
		       format_size(debrief->losses.places[worst].status.lost_kbytes).text);
	else
		markup(page, " Only <i>%s</i> overflowed.", scenario->places[worst].name);
	if (debrief->losses.lost_kbytes[cause] > lost_kbytes - LEAST_LOSS_KBYTES)
		markup(page, " That happened while %s.", causes[cause].meaning);
	else
		markup(page, " Of the overflow, %s came while %s.",
		       format_share(debrief->losses.lost_kbytes[cause], lost_kbytes).text,
		       causes[cause].meaning);
}

static void write_sentences(FILE *page, const struct debrief *debrief, const place_id ranked[])
{
	const struct totals *totals = &debrief->summary.totals;
	const double gone_kbytes = totals->lost_kbytes + totals->sunk_kbytes;
	int unvisited = 0;

	for (place_id place = 0; place < debrief->losses.place_count; place++) {
		const struct place_status *status = &debrief->losses.places[place].status;

		unvisited += status->visits == 0 && status->lost_kbytes > LEAST_LOSS_KBYTES;
	}
	fputs("<p class=\"verdict\">", page);
	if (gone_kbytes > LEAST_LOSS_KBYTES)
		markup(page, "<b class=\"trouble\">%s of the data was lost</b>: %s of %s.",
		       format_share(gone_kbytes, totals->generated_kbytes).text,
		       format_size(gone_kbytes).text, format_size(totals->generated_kbytes).text);
	else
		markup(page, "<b>No data was lost</b> of the %s that the nodes made.",
		       format_size(totals->generated_kbytes).text);
	if (count_losers(debrief) > 0)
		write_overflow_sentence(page, debrief, ranked[0]);
	if (unvisited > 0)
		markup(page, " No vehicle ever came to %s of the nodes that overflowed.",
		       format_figure(unvisited).text);
	if (totals->sunk_kbytes > LEAST_LOSS_KBYTES)
		markup(page, " Vehicles that went down had %s aboard.",
		       format_size(totals->sunk_kbytes).text);
	if (totals->stranded > 0)
		markup(page, " <b class=\"trouble\">%d vehicle%s ran flat at sea.</b>", totals->stranded,
		       plural(totals->stranded));
	fputs("</p>\n", page);
}

static void write_cards(FILE *page, const struct debrief *debrief)
{
	const struct totals *totals = &debrief->summary.totals;
	const double gone_kbytes = totals->lost_kbytes + totals->sunk_kbytes;

	fputs("<div class=\"cards\">", page);
	html_card(page, format_size(totals->delivered_kbytes).text, "delivered", false);
	html_card(page, format_size(totals->aboard_kbytes).text, "still aboard", false);
	html_card(page, format_size(totals->buffered_kbytes).text, "still in buffers", false);
	html_card(page, format_size(gone_kbytes).text, "lost", gone_kbytes > LEAST_LOSS_KBYTES);
	html_card(page, format_figure(totals->late_node_h).text, "node-hours overdue", false);
	html_card(page, format_figure(totals->charges_used).text, "batteries used", false);
	fputs("</div>\n", page);
}

static void write_cause_row(FILE *page, const char *title, const char *meaning, double kbytes,
                            const struct debrief *debrief, double held_h)
{
	const struct totals *totals = &debrief->summary.totals;

	if (kbytes <= LEAST_LOSS_KBYTES)
		return;
	markup(page, "<tr><td><b>%s</b>: %s", title, meaning);
	if (held_h > 0 && held_h < debrief->end_h - 1e-6)
		markup(page, " (%s of the time)", format_share(held_h, debrief->end_h).text);
	fputs("</td>", page);
	html_number_cell(page, format_size(kbytes).text);
	html_number_cell(page, format_share(kbytes, totals->lost_kbytes + totals->sunk_kbytes).text);
	fputs("</tr>\n", page);
}

static void write_causes(FILE *page, const struct debrief *debrief)
{
	static const char *const headings[] = {"Circumstances", "#Lost", "#Share", NULL};
	struct losses unlisted = debrief->losses;

	html_table_begin(page, headings);
	for (int row = 0; row < CAUSE_COUNT; row++) {
		const enum cause cause = main_cause(unlisted.lost_kbytes);

		write_cause_row(page, causes[cause].title, causes[cause].meaning,
		                unlisted.lost_kbytes[cause], debrief, unlisted.fleet_h[cause]);
		unlisted.lost_kbytes[cause] = 0;
	}
	write_cause_row(page, "Sunk", "it was aboard a vehicle that failed or ran flat",
	                debrief->summary.totals.sunk_kbytes, debrief, 0);
	html_table_end(page);

	const double all_h = debrief->end_h * debrief->fold.scenario->vehicle_count;
	markup(page,
	       "<p class=\"aside\">Each overflow is booked to the gravest circumstance that held then, "
	       "which need not be its only cause. The fleet spent %s of its time travelling, %s "
	       "charging, %s queueing for a dock and %s holding or waiting for orders.</p>\n",
	       format_share(fleet_hours(debrief, LEG_TRAVEL), all_h).text,
	       format_share(fleet_hours(debrief, LEG_CHARGE), all_h).text,
	       format_share(fleet_hours(debrief, LEG_QUEUE), all_h).text,
	       format_share(fleet_hours(debrief, LEG_HOLD), all_h).text);
}

static void write_node_rows(FILE *page, const struct debrief *debrief, const place_id nodes[],
                            int count)
{
	static const char *const headings[] = {"Node",    "#Lost",     "#Of its data", "#Collected",
	                                       "#Visits", "#Fills in", "#Longest gap", "#Overdue",
	                                       "Mostly",  NULL};

	html_table_begin(page, headings);
	for (int i = 0; i < count; i++) {
		const struct place *place = &debrief->fold.scenario->places[nodes[i]];
		const struct node_story *story = &debrief->losses.places[nodes[i]];
		const struct place_status *status = &story->status;

		markup(page, "<tr><td>%s%s</td>", place->name, status->failed ? " (out of service)" : "");
		html_number_cell(page, format_size(status->lost_kbytes).text);
		html_number_cell(page, format_share(status->lost_kbytes, status->generated_kbytes).text);
		html_number_cell(page, format_size(status->collected_kbytes).text);
		html_number_cell(page, format_figure(status->visits).text);
		html_number_cell(page, format_hours(place->buffer_kbytes / status->rate_kbytes_per_h).text);
		html_number_cell(page, format_hours(story->longest_gap_h).text);
		html_number_cell(page, format_hours(status->late_h).text);
		markup(page, "<td class=\"t\">%s</td></tr>\n",
		       status->lost_kbytes > LEAST_LOSS_KBYTES
		           ? causes[main_cause(story->lost_kbytes)].title
		           : "");
	}
	html_table_end(page);
}

void write_verdict(FILE *page, const struct debrief *debrief)
{
	const struct totals *totals = &debrief->summary.totals;
	const int losers = count_losers(debrief);

	if (debrief->end_h <= 0) {
		fputs("<p class=\"verdict\">No mission time has passed, so nothing has been collected or "
		      "lost.</p>\n",
		      page);
		return;
	}
	place_id *ranked = losses_rank(&debrief->losses, debrief->fold.scenario);
	write_sentences(page, debrief, ranked);
	write_cards(page, debrief);
	if (totals->lost_kbytes + totals->sunk_kbytes > LEAST_LOSS_KBYTES) {
		fputs("<h2>What was lost, and why</h2>\n", page);
		write_causes(page, debrief);
	}
	if (losers > 0) {
		write_node_rows(page, debrief, ranked, losers < WORST_NODES ? losers : WORST_NODES);
		fputs("<p class=\"aside\">A node overflows when the gap between two visits is longer than "
		      "its buffer takes to fill, here at its latest rate.",
		      page);
		if (losers > WORST_NODES)
			markup(page, " These are the worst %d of %d.", WORST_NODES, losers);
		fputs("</p>\n", page);
	}
	free(ranked);
}

void write_node_table(FILE *page, const struct debrief *debrief)
{
	const struct scenario *scenario = debrief->fold.scenario;
	place_id *ranked = losses_rank(&debrief->losses, scenario);

	fputs("<details><summary>Every node in figures</summary>\n", page);
	write_node_rows(page, debrief, ranked, scenario->place_count - scenario->depot_count);
	fputs("</details>\n", page);
	free(ranked);
}
