#include "shoal/report/page/page.h"

#include "shoal/base/memory.h"
#include "shoal/report/page/html.h"
#include "shoal/report/page/sections.h"

#include <math.h>
#include <string.h>

static const char *file_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

static void write_planner(FILE *page, const struct debrief *debrief)
{
	const struct planner_settings *planner = &debrief->fold.planner;

	markup(page, "%s %s", debrief->policy_changed ? "in the end, policy" : "policy",
	       policy_names[planner->policy]);
	if (planner->policy == POLICY_ROLLOUT)
		markup(page, " (H=%d, γ=%g, λ=%g, θ=%g)", planner->horizon, planner->discount,
		       planner->loss_weight, planner->revisit_weight);
	else if (planner->policy == POLICY_GREEDY)
		markup(page, " (λ=%g, θ=%g)", planner->loss_weight, planner->revisit_weight);
	else if (planner->policy == POLICY_FLEET && planner->effort > 0)
		markup(page, " (effort %d)", planner->effort);
}

static void write_heading(FILE *page, const struct debrief *debrief, const char *name)
{
	const struct fold *fold = &debrief->fold;
	const struct scenario *scenario = fold->scenario;
	const int nodes = scenario->place_count - scenario->depot_count;

	markup(page, "<h1>%s</h1>\n<p class=\"aside\">%s: a %s mission of %s from %s; ", name,
	       name == scenario->name ? file_name(debrief->path) : scenario->name,
	       fold->live ? "live" : "simulated", format_hours(debrief->end_h).text,
	       format_utc(fold->started_unix_s).text);
	markup(page, "%s node%s, %d depot%s, %d vehicle%s; ", format_figure(nodes).text, plural(nodes),
	       scenario->depot_count, plural(scenario->depot_count), scenario->vehicle_count,
	       plural(scenario->vehicle_count));
	write_planner(page, debrief);
	fputc('.', page);
	if (!isnan(debrief->forked_h))
		markup(page, " It is a what-if, forked from %s at decision %d (%s).",
		       file_name(fold->parent.path), fold->parent.epoch,
		       format_hours(debrief->forked_h).text);
	if (fold->live)
		fputs(" What the vehicles did not report, such as data lost, is the model's estimate.",
		      page);
	else if (fold->has_truth)
		fputs(" The figures are the simulator's truth, not what the operator was told.", page);
	if (!fold->stopped)
		fputs(" The mission had not been stopped when this page was made.", page);
	fputs("</p>\n", page);
	if (*debrief->flaw.message)
		markup(page, "<p class=\"warning\"><b>Only the journal's valid part is shown.</b> %s</p>\n",
		       debrief->flaw.message);
}

static void write_mission(FILE *page, const struct debrief *debrief, const char *name, int number)
{
	const bool flown = debrief->end_h > 0;

	markup(page, "<article id=\"mission-%d\">\n", number);
	write_heading(page, debrief, name);
	write_verdict(page, debrief);
	if (flown)
		write_data_figures(page, debrief);
	fputs("<h2>The field</h2>\n", page);
	write_maps(page, debrief);
	if (flown) {
		fputs("<h2>The nodes</h2>\n", page);
		write_place_figures(page, debrief);
		write_fill_figure(page, debrief);
		write_buffer_lanes(page, debrief);
		write_node_table(page, debrief);
		fputs("<h2>The vehicles</h2>\n", page);
		write_timelines(page, debrief);
		write_battery_figure(page, debrief);
		write_vehicle_table(page, debrief);
	}
	write_overrides(page, debrief);
	write_alarms(page, debrief);
	write_log(page, debrief);
	fputs("</article>\n", page);
}

static void write_lineup_row(FILE *page, const struct lineup *lineup, int index)
{
	const struct debrief *debrief = lineup->debriefs[index];
	const struct totals *totals = &debrief->summary.totals;
	const double gone_kbytes = totals->lost_kbytes + totals->sunk_kbytes;

	markup(page, "<tr><td><a href=\"#mission-%d\">%s</a><br/><small>%s; ", index + 1,
	       lineup->names[index], debrief->fold.scenario->name);
	write_planner(page, debrief);
	markup(page, "%s</small></td>", isnan(debrief->forked_h) ? "" : "; a fork");
	html_number_cell(page, format_figure(debrief->fold.scenario->vehicle_count).text);
	html_number_cell(page, format_figure(debrief->end_h).text);
	html_number_cell(page, format_share(gone_kbytes, totals->generated_kbytes).text);
	html_number_cell(page, format_figure(gone_kbytes / debrief->end_h).text);
	html_number_cell(page, format_figure(totals->collected_kbytes / debrief->end_h).text);
	html_number_cell(page, format_figure(totals->late_node_h).text);
	html_number_cell(page, format_figure(totals->charges_used).text);
	html_number_cell(page, format_figure(debrief->summary.tally.overridden).text);
	fputs("</tr>\n", page);
}

static double lost_share(const struct debrief *debrief)
{
	const struct totals *totals = &debrief->summary.totals;

	return totals->generated_kbytes > 0
	           ? (totals->lost_kbytes + totals->sunk_kbytes) / totals->generated_kbytes
	           : 0;
}

static void write_lineup_verdict(FILE *page, const struct lineup *lineup)
{
	int best = 0, worst = 0;

	for (int i = 1; i < lineup->count; i++) {
		best = lost_share(lineup->debriefs[i]) < lost_share(lineup->debriefs[best]) ? i : best;
		worst = lost_share(lineup->debriefs[i]) > lost_share(lineup->debriefs[worst]) ? i : worst;
	}

	const struct label least = format_share(lost_share(lineup->debriefs[best]), 1);
	const struct label most = format_share(lost_share(lineup->debriefs[worst]), 1);
	if (strcmp(least.text, most.text) == 0)
		markup(page, "<p class=\"verdict\"><b>Each lost %s of its data.</b></p>\n", least.text);
	else
		markup(page,
		       "<p class=\"verdict\"><b>%s lost least, %s of its data</b>; %s lost most, %s.</p>\n",
		       lineup->names[best], least.text, lineup->names[worst], most.text);
}

static void write_lineup(FILE *page, const struct lineup *lineup)
{
	static const char *const headings[] = {
	    "Mission",           "#Vehicles",         "#Hours",          "#Lost",      "#Lost (kB/h)",
	    "#Collected (kB/h)", "#Overdue (node‑h)", "#Batteries used", "#Overrides", NULL};

	markup(page, "<article>\n<h1>%d missions side by side</h1>\n", lineup->count);
	write_lineup_verdict(page, lineup);
	html_table_begin(page, headings);
	for (int i = 0; i < lineup->count; i++)
		write_lineup_row(page, lineup, i);
	html_table_end(page);
	fputs("<p class=\"aside\">Lost is what overflowed or went down with a vehicle.</p>\n", page);
	write_lineup_curves(page, lineup);
	write_lineup_places(page, lineup);
	fputs("</article>\n", page);
}

/* The file's name, or its whole path if another has the same. */
static const char *distinct_name(const struct debrief *const debriefs[], int count, int index)
{
	const char *name = file_name(debriefs[index]->path);

	for (int other = 0; other < count; other++)
		if (other != index && strcmp(file_name(debriefs[other]->path), name) == 0)
			return debriefs[index]->path;
	return name;
}

void page_write(FILE *page, const struct results *sweep, const struct debrief *const debriefs[],
                int count)
{
	const char **names = NEW_ARRAY(const char *, count);

	for (int i = 0; i < count; i++)
		names[i] = distinct_name(debriefs, count, i);
	if (count == 1 && *debriefs[0]->fold.scenario->name)
		names[0] = debriefs[0]->fold.scenario->name;

	html_begin(page, sweep->done_count > 0 ? "Sweep" : count == 1 ? names[0] : "Missions");
	if (sweep->done_count > 0)
		write_sweep(page, sweep);
	if (count > 1)
		write_lineup(page, &(struct lineup){debriefs, names, count});
	for (int i = 0; i < count; i++)
		write_mission(page, debriefs[i], names[i], i + 1);
	html_end(page);
	free(names);
}
