/* What is asked or was decided, and what the selected candidate foresees. */

#include "shoal/console/deciding.h"
#include "shoal/console/view.h"

#include <math.h>

#define ROOMY_CELLS 70

static void add_order(const struct scene *scene, place_id place, double hold_h, struct text *text)
{
	const char *vehicle = scene_name(scene, VEHICLE_SUBJECT(scene->choice->proposal.vehicle));

	if (place != PLACE_HOLD)
		text_printf(text, "Send %s to %s", vehicle, scenario_place_name(scene->scenario, place));
	else if (isnan(hold_h))
		text_printf(text, "Hold %s", vehicle);
	else
		text_printf(text, "Hold %s for %s", vehicle, format_span(hold_h).text);
}

static void draw_outcome(const struct scene *scene, struct pen *pen)
{
	const struct choice *choice = scene->choice;
	const struct decision *decision = &choice->decision;
	const bool overridden = decision->source == SOURCE_OVERRIDDEN;
	struct text text = {0};

	if (decision->source == SOURCE_AUTO)
		text_add_string(&text, "Applied automatically: ");
	else
		text_printf(&text, "%s by %s: ", overridden ? "Overridden" : "Accepted",
		            choice->decided_by);
	const size_t verb = text.length;
	add_order(scene, decision->order.place, decision->order.hold_h, &text);
	text.bytes[verb] += 'a' - 'A';
	if (overridden)
		text_printf(&text, ", not %s", scenario_place_name(scene->scenario, decision->recommended));
	if (*choice->decided_why)
		text_printf(&text, ". \"%s\"", choice->decided_why);
	pen_text(pen, overridden ? STYLE_HEADING : STYLE_PLAIN, text.bytes);
	text_free(&text);
}

/* On a narrow screen the question comes first, then the countdown. */
static void draw_remarks(const struct console *console, const struct scene *scene, struct pen *pen)
{
	const double countdown_s = feed_countdown_s(&console->feed);
	const bool roomy = pen_room(pen) >= ROOMY_CELLS;

	if (!isnan(countdown_s))
		pen_right(pen, STYLE_ASKING, "  %sin %.0fs", roomy ? "applies " : "", ceil(countdown_s));
	else if (scene->asking && scene->fold->mode == MODE_TIMED && roomy)
		pen_right(pen, STYLE_MUTED, "  countdown stopped");
	if (scene->choice->proposal.revision > 0 && roomy)
		pen_right(pen, STYLE_HEADING, "  refreshed (%d)", scene->choice->proposal.revision);
	else if (scene->choice->proposal.revision > 0)
		pen_right(pen, STYLE_HEADING, " refreshed");
}

static void draw_question(const struct console *console, const struct scene *scene,
                          const struct alternative *option, struct pen *pen)
{
	const struct choice *choice = scene->choice;
	const bool best = option == &choice->options[0];
	struct text text = {0};

	if (!scene->asking || !ruling_is_safe(option->ruling))
		option = &choice->options[0];
	add_order(scene, option->place, option->takes_h, &text);
	if (!scene->asking) {
		pen_printf(pen, STYLE_PLAIN, "Proposed: %c%s", text.bytes[0] + 'a' - 'A', text.bytes + 1);
	} else if (option == deciding_selected(console)) {
		pen_printf(pen, STYLE_ASKING, "%s%s?", text.bytes, best ? "" : " instead");
		if (console->drawn_s >= deciding_ready_s(console) && !*feed_trouble(&console->feed))
			pen_printf(pen, STYLE_PLAIN, "  %s %s", console_key(console, ACTION_SELECT).text,
			           best ? "accepts" : "overrides");
	} else {
		pen_text(pen, STYLE_ASKING, "Choose a safe place");
	}
	text_free(&text);
}

static void draw_stage(const struct console *console, const struct scene *scene,
                       const struct alternative *option, struct pen pen)
{
	const struct fold *fold = scene->fold;

	if (scene->choice->stage == CHOICE_OPEN) {
		draw_remarks(console, scene, &pen);
		draw_question(console, scene, option, &pen);
		return;
	}
	if (scene->choice->stage == CHOICE_REPLANNING) {
		pen_text(&pen, STYLE_HEADING, "The proposal has gone stale; planning again…");
		return;
	}
	if (fold->stage == STAGE_PLANNING && fold->mode != MODE_AUTO)
		pen_right(&pen, STYLE_MUTED, "  planning %d…", fold->epoch);
	if (scene->choice->stage == CHOICE_DECIDED)
		draw_outcome(scene, &pen);
	else
		pen_text(&pen, STYLE_HEADING, "Lapsed: it closed without a decision");
}

static void draw_figures(const struct scene *scene, const struct candidate *candidate,
                         struct pen pen)
{
	const double cost = scene->choice->options[0].candidate->score - candidate->score;

	pen_printf(&pen, STYLE_PLAIN, "%s: ", scenario_place_name(scene->scenario, candidate->place));
	pen_figure(&pen, "score ", format_score(candidate->score).text, "");
	if (candidate != scene->choice->options[0].candidate)
		pen_figure(&pen, " (", format_score(fabs(cost)).text, cost < 0 ? " more)" : " less)");
	pen_figure(&pen, ", reward ", format_score(candidate->reward).text, "");
	pen_figure(&pen, ", cost to go ", format_score(candidate->cost_to_go).text, "");
}

static void draw_foresight(const struct scene *scene, const struct foresight *foresight,
                           struct pen pen)
{
	struct label late;
	struct text stops = {0};

	STRING_FORMAT(late.text, "%.*f h", foresight->late_node_h > 0 && foresight->late_node_h < 10,
	              foresight->late_node_h);
	pen_figure(&pen, "In ", format_span(foresight->span_h).text, ": ");
	pen_figure(&pen, "", format_size(foresight->collected_kbytes).text, " collected, ");
	pen_figure(&pen, "", format_size(foresight->lost_kbytes).text, " lost, ");
	pen_figure(&pen, "", late.text, " overdue");
	scene_add_stops(scene, foresight->then.places, foresight->then.count, &stops);
	if (stops.length > 0)
		pen_figure(&pen, "; then ", stops.bytes, "");
	text_free(&stops);
}

void choice_draw_summary(struct console *console, const struct scene *scene, struct area area)
{
	const struct alternative *option = deciding_selected(console);
	struct error reason;

	if (!option || area.height == 0)
		return;
	console->choice_drawn = true;
	draw_stage(console, scene, option, pen_on(area_take_top(&area, 1), 0));
	if (option->candidate) {
		draw_figures(scene, option->candidate, pen_on(area, 0));
		draw_foresight(scene, &option->candidate->foresight, pen_on(area, 1));
		return;
	}
	choice_explain(scene->choice, scene->scenario, option, &reason);
	if (ruling_is_safe(option->ruling))
		error_set(&reason, "%s is safe, but has no score in this proposal",
		          scenario_place_name(scene->scenario, option->place));
	else
		error_prefix(&reason, "%s is ruled out",
		             scenario_place_name(scene->scenario, option->place));
	pen_paragraph(area, 0, STYLE_PLAIN, reason.message);
}
