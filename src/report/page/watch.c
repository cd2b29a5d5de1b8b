#include "shoal/base/memory.h"
#include "shoal/report/page/plot.h"
#include "shoal/report/page/sections.h"

#include <math.h>
#include <string.h>

/* What happened on watch: overrides, alarms and the log. */

enum {
	ALARM_LANE_HEIGHT = 18,
	MOST_OPEN_ALARMS = 20, /* a longer list is folded away */
};

static void write_override(FILE *page, const struct scenario *scenario,
                           const struct override *override)
{
	const struct decision *decision = &override->decision;

	fputs("<tr>", page);
	html_time_cell(page, override->time_h);
	markup(page, "<td class=\"n\">%d</td><td>%s</td><td><b>%s</b><br/><small>not %s</small></td>",
	       decision->order.id, scenario->vehicles[decision->order.vehicle].name,
	       scenario_place_name(scenario, decision->order.place),
	       scenario_place_name(scenario, decision->recommended));
	markup(page, "<td>%s<br/><small>%s%s</small></td>",
	       *override->why ? override->why : "(no reason given)", *override->who ? "by " : "",
	       override->who);
	if (isnan(decision->score_cost))
		html_number_cell(page, "not scored");
	else
		markup(page, "<td class=\"n\">%s<br/><small>%s’s best: %s</small></td>",
		       format_figure(decision->score_cost).text, policy_names[override->policy],
		       format_figure(override->best_score).text);
	if (isnan(override->foreseen_loss_kbytes))
		html_number_cell(page, "–");
	else
		markup(page, "<td class=\"n\">%s%s</td>",
		       override->foreseen_loss_kbytes >= 0.005 ? "+" : "",
		       format_size(override->foreseen_loss_kbytes).text);
	fputs("</tr>\n", page);
}

void write_overrides(FILE *page, const struct debrief *debrief)
{
	static const char *const headings[] = {"When",   "#Decision",      "Vehicle",        "Sent to",
	                                       "Reason", "#Cost in score", "#Loss foreseen", NULL};
	const struct tally *tally = &debrief->summary.tally;

	markup(page,
	       "<h2>Overrides</h2>\n<p>Decisions: %s automatic, %s accepted, %s overridden.</p>\n",
	       format_figure(tally->automatic).text, format_figure(tally->accepted).text,
	       format_figure(tally->overridden).text);
	if (debrief->override_count == 0)
		return;
	html_table_begin(page, headings);
	for (int i = 0; i < debrief->override_count; i++)
		write_override(page, debrief->fold.scenario, &debrief->overrides[i]);
	html_table_end(page);
	fputs("<p class=\"aside\">The cost is the recommendation's score less the choice's, in the "
	      "policy's own units. The loss is what the planner foresaw for the choice, less what it "
	      "foresaw for the recommendation; <code>shoal fork</code> flies the other choice.",
	      page);
	if (tally->overridden > debrief->override_count)
		markup(page,
		       " These are the first %d; <code>shoal export --format decisions</code> has all.",
		       debrief->override_count);
	fputs("</p>\n", page);
}

static struct label alarm_title(enum alarm_kind kind)
{
	struct label title;

	STRING_COPY(title.text, alarm_kind_names[kind]);
	for (char *bar = title.text; (bar = strchr(bar, '_'));)
		*bar = ' ';
	return title;
}

static void draw_alarms(FILE *page, const struct debrief *debrief, int kinds)
{
	static const char title[] = "When alarms were raised";
	static const char *const colours[] = {
	    [SEVERITY_NOTICE] = SKY, [SEVERITY_WARNING] = ORANGE, [SEVERITY_CRITICAL] = "#a33d00"};

	figure_begin(page, title, false);
	for (int severity = 0; severity < COUNT_OF(colours); severity++)
		key_area(page, colours[severity], severity_names[severity]);

	const struct plot plot =
	    plot_begin(page, title, WHOLE_WIDTH, kinds * ALARM_LANE_HEIGHT, 170,
	               scale_of_time(debrief->end_h, 14), (struct scale){.most = 1});
	const double width = (plot.right - plot.left) / SLICES;
	double top = plot.top;
	for (int kind = 0; kind < ALARM_KINDS; kind++) {
		const struct alarm_tally *tally = &debrief->alarm_tallies[kind];

		if (tally->count == 0)
			continue;
		markup(page, "<text class=\"end\" x=\"%g\" y=\"%g\">%s (%s)</text>\n", plot.left - 6,
		       top + 13, alarm_title(kind).text, format_figure(tally->count).text);
		boxes_begin(page, colours[tally->worst]);
		for (int slice = 0; slice < SLICES; slice++)
			if (tally->raised[slice])
				boxes_add(page, plot.left + slice * width, top + 3, width, ALARM_LANE_HEIGHT - 6);
		boxes_end(page);
		top += ALARM_LANE_HEIGHT;
	}
	plot_end(&plot);
	figure_end(page, "Each kind has its count beside it, and the colour of its worst severity.");
}

static void write_alarm(FILE *page, const struct alarm_story *story)
{
	const struct alarm *alarm = &story->alarm;

	fputs("<tr>", page);
	html_time_cell(page, alarm->raised_h);
	markup(page, "<td class=\"t%s\">%s</td><td>%s</td>",
	       alarm->severity == SEVERITY_CRITICAL ? " trouble" : "", severity_names[alarm->severity],
	       alarm->message);
	html_number_cell(page, !alarm->standing ? "–"
	                       : isnan(story->cleared_h)
	                           ? "to the end"
	                           : format_hours(story->cleared_h - alarm->raised_h).text);
	if (isnan(story->acknowledged_h))
		fputs("<td>no</td></tr>\n", page);
	else
		markup(page, "<td>after %s <small>%s</small></td></tr>\n",
		       format_hours(story->acknowledged_h - alarm->raised_h).text, story->acknowledged_by);
}

void write_alarms(FILE *page, const struct debrief *debrief)
{
	static const char *const headings[] = {"Raised", "Severity",     "Alarm",
	                                       "#Stood", "Acknowledged", NULL};
	int kinds = 0, count = 0;

	for (int kind = 0; kind < ALARM_KINDS; kind++) {
		kinds += debrief->alarm_tallies[kind].count > 0;
		count += debrief->alarm_tallies[kind].count;
	}
	fputs("<h2>Alarms</h2>\n", page);
	if (count == 0) {
		fputs("<p>None was raised.</p>\n", page);
		return;
	}
	draw_alarms(page, debrief, kinds);
	fputs(debrief->alarm_count > MOST_OPEN_ALARMS ? "<details>" : "<details open=\"open\">", page);
	fputs("<summary>The alarms in order</summary>\n", page);
	html_table_begin(page, headings);
	for (int i = 0; i < debrief->alarm_count; i++)
		write_alarm(page, &debrief->alarms[i]);
	html_table_end(page);
	if (count > debrief->alarm_count)
		markup(
		    page,
		    "<p class=\"aside\">These are the first %d of each kind; <code>shoal export --format "
		    "events</code> has all %s.</p>\n",
		    MOST_LISTED_ALARMS, format_figure(count).text);
	fputs("</details>\n", page);
}

void write_log(FILE *page, const struct debrief *debrief)
{
	static const char *const headings[] = {"When", "What", NULL};

	if (debrief->log_count == 0)
		return;
	fputs("<h2>Notes, changes and failures</h2>\n", page);
	html_table_begin(page, headings);
	for (int i = 0; i < debrief->log_count; i++) {
		fputs("<tr>", page);
		html_time_cell(page, debrief->log[i].time_h);
		markup(page, "<td class=\"rest\">%s</td></tr>\n", debrief->log[i].text);
	}
	html_table_end(page);
	if (debrief->log_cut)
		markup(page,
		       "<p class=\"aside\">These are the first %d; <code>shoal export --format "
		       "events</code> has all.</p>\n",
		       debrief->log_count);
}
