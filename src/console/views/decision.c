/* The choice: its candidates with their scores, and what the selected one foresees. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/console/deciding.h"
#include "shoal/console/view.h"

#include <math.h>
#include <string.h>

/* A decision that asks nothing stays this long after the operator has moved about in it. */
#define BROWSING_S 10.0

/* Scores run from fractions of a kB to billions of bits. */
static struct label format_score(double score)
{
	static const char *const suffixes[] = {"", "k", "M", "G", "T", "P"};
	struct label label;
	int power = 0;

	for (; fabs(score) >= 9999.5 / (power ? 10 : 1) && power < COUNT_OF(suffixes) - 1; power++)
		score /= 1000;
	STRING_FORMAT(label.text, "%.4g%s", round(score * 1000) / 1000 + 0.0, suffixes[power]);
	return label;
}

static const struct candidate *best_of(const struct scene *scene)
{
	return scene->choice->options[0].candidate;
}

static const struct alternative *option_at(const struct scene *scene, int place)
{
	return choice_find(scene->choice, place);
}

static int option_count(const struct scene *scene)
{
	return scene->choice->option_count;
}

static int option_place(const struct scene *scene, int index)
{
	return scene->choice->options[index].place;
}

static const char *option_name(const struct scene *scene, int place)
{
	return scenario_place_name(scene->scenario, place);
}

static void draw_place(struct pen *cell, const struct scene *scene, int place)
{
	const struct alternative *option = option_at(scene, place);

	if (option->candidate == best_of(scene))
		pen_right(cell, STYLE_HEADING, "*");
	pen_text(cell, ruling_is_safe(option->ruling) ? STYLE_PLAIN : STYLE_MUTED,
	         option_name(scene, place));
}

static double arrival_key(const struct scene *scene, int place)
{
	const struct alternative *option = option_at(scene, place);

	return ruling_is_safe(option->ruling) ? option->takes_h : NAN;
}

static void draw_arrival(struct pen *cell, const struct scene *scene, int place)
{
	if (!isnan(arrival_key(scene, place)))
		pen_right(cell, STYLE_PLAIN, "%s", format_span(arrival_key(scene, place)).text);
}

static void draw_battery(struct pen *cell, const struct scene *scene, int place)
{
	const struct alternative *option = option_at(scene, place);

	if (ruling_is_safe(option->ruling))
		pen_right(cell, STYLE_PLAIN, "%.0f%%", 100 * fmax(0, option->battery));
}

static void draw_score(struct pen *cell, const struct scene *scene, int place)
{
	const struct choice *choice = scene->choice;
	const struct alternative *option = option_at(scene, place);
	const double spread = choice->highest_score - choice->lowest_score;

	if (!option->candidate) {
		pen_right(cell, STYLE_MUTED, ruling_is_safe(option->ruling) ? "not scored" : "ruled out");
		return;
	}
	const double score = option->candidate->score;
	struct pen bar = pen_take(cell, pen_room(cell) - (int)strlen(" -123.4k"));
	pen_bar(&bar, STYLE_GAUGE, spread > 0 ? (score - choice->lowest_score) / spread : 1);
	pen_right(cell, STYLE_PLAIN, "%s", format_score(score).text);
}

/* What its rollout loses beyond the recommendation's. */
static double loss_key(const struct scene *scene, int place)
{
	const struct candidate *candidate = option_at(scene, place)->candidate;

	return candidate ? candidate->foresight.lost_kbytes - best_of(scene)->foresight.lost_kbytes
	                 : NAN;
}

static void draw_loss(struct pen *cell, const struct scene *scene, int place)
{
	const double kbytes = loss_key(scene, place);

	if (fabs(kbytes) < 0.005)
		pen_right(cell, STYLE_MUTED, "-");
	else if (!isnan(kbytes))
		pen_right(cell, STYLE_PLAIN, "%s%s", kbytes > 0 ? "+" : "", format_size(kbytes).text);
}

static void draw_stops(struct pen *cell, const struct scene *scene, int place)
{
	const struct candidate *candidate = option_at(scene, place)->candidate;
	struct text text = {0};

	if (candidate)
		scene_add_stops(scene, candidate->foresight.then.places, candidate->foresight.then.count,
		                &text);
	pen_text(cell, STYLE_MUTED, text_string(&text));
	text_free(&text);
}

const struct sheet choice_sheet = {
    .columns =
        (const struct sheet_column[]){
            {.title = "go to", .least = 5, .most = 20, .draw = draw_place},
            {"arrive", 6, 6, 1, true, draw_arrival, .key = arrival_key},
            {"batt", 4, 4, 3, true, .draw = draw_battery},
            {"score", 12, 22, 0, true, .draw = draw_score},
            {"loses", 8, 8, 2, true, draw_loss, .key = loss_key},
            {"then", 14, 40, 4, .draw = draw_stops},
            {0},
        },
    .count = option_count,
    .item = option_place,
    .name = option_name,
    .plain_titles = true,
};

void choice_draw_sheet(struct console *console, const struct scene *scene, struct area area)
{
	const struct choice *choice = scene->choice;
	char title[3 * NAME_SIZE], remark[64];

	if (choice->stage == CHOICE_NONE) {
		struct pen pen = pen_on(pen_heading(area, "DECISION", ""), 0);

		pen_text(&pen, STYLE_MUTED,
		         scene->fold->stage == STAGE_PLANNING ? "Planning…" : "None yet.");
		return;
	}
	STRING_FORMAT(title, "DECISION %d  %s at %s", choice->proposal.epoch,
	              scene_name(scene, VEHICLE_SUBJECT(choice->proposal.vehicle)),
	              option_name(scene, choice->from));
	STRING_FORMAT(remark, "%d ruled out", choice->option_count - choice->safe_count);
	sheet_draw(&choice_sheet, scene, &console->listings[VIEW_OVERVIEW],
	           pen_heading(area, title, remark));
}

static void add_order(const struct scene *scene, place_id place, double hold_h, struct text *text)
{
	const char *vehicle = scene_name(scene, VEHICLE_SUBJECT(scene->choice->proposal.vehicle));

	if (place != PLACE_HOLD)
		text_printf(text, "Send %s to %s", vehicle, option_name(scene, place));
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
		text_printf(&text, ", not %s", option_name(scene, decision->recommended));
	if (*choice->decided_why)
		text_printf(&text, ". \"%s\"", choice->decided_why);
	pen_text(pen, overridden ? STYLE_HEADING : STYLE_PLAIN, text.bytes);
	text_free(&text);
}

static void draw_question(const struct console *console, const struct scene *scene,
                          const struct alternative *option, struct pen *pen)
{
	const struct choice *choice = scene->choice;
	const double countdown_s = feed_countdown_s(&console->feed);
	const bool best = option == &choice->options[0];
	struct text text = {0};

	if (!isnan(countdown_s))
		pen_right(pen, STYLE_ASKING, "  applies in %.0fs", ceil(countdown_s));
	else if (scene->asking && scene->fold->mode == MODE_TIMED)
		pen_right(pen, STYLE_MUTED, "  countdown stopped");
	if (choice->proposal.revision > 0)
		pen_right(pen, STYLE_HEADING, "  refreshed (%d)", choice->proposal.revision);
	if (!scene->asking || !ruling_is_safe(option->ruling))
		option = &choice->options[0];
	add_order(scene, option->place, option->takes_h, &text);
	if (!scene->asking) {
		pen_printf(pen, STYLE_PLAIN, "Proposed: %c%s", text.bytes[0] + 'a' - 'A', text.bytes + 1);
	} else if (option == deciding_selected(console)) {
		pen_printf(pen, STYLE_ASKING, "%s%s?", text.bytes, best ? "" : " instead");
		if (console->drawn_s >= deciding_ready_s(console))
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
	const double cost = best_of(scene)->score - candidate->score;

	pen_printf(&pen, STYLE_PLAIN, "%s: ", option_name(scene, candidate->place));
	pen_figure(&pen, "score ", format_score(candidate->score).text, "");
	if (candidate != best_of(scene))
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
		          option_name(scene, option->place));
	else
		error_prefix(&reason, "%s is ruled out", option_name(scene, option->place));
	pen_paragraph(area, 0, STYLE_PLAIN, reason.message);
}

bool choice_act(struct console *console, const struct scene *scene, enum action action)
{
	struct listing *listing = &console->listings[VIEW_OVERVIEW];
	const struct alternative *selected = deciding_selected(console);

	if (action == ACTION_SELECT) {
		deciding_apply(console);
		return true;
	}
	if (!selected)
		return false;
	if (action == ACTION_BACK && console->view == VIEW_OVERVIEW) {
		*listing = (struct listing){.selected = NO_ITEM};
		return true;
	}
	if (!sheet_act(&choice_sheet, scene, listing, action))
		return false;
	if (listing->selected == NO_ITEM) /* sorting must not change what Enter does */
		listing->selected = selected->place;
	console->choice_kept_s = monotonic_s() + BROWSING_S;
	return true;
}

void choice_select(struct console *console, const struct scene *scene, const char *text)
{
	const struct subject found = scene_find(scene, text, false);

	console->listings[VIEW_OVERVIEW].selected = strcmp(text, "hold") == 0 ? PLACE_HOLD
	                                            : found.place == NO_PLACE ? NO_ITEM
	                                                                      : found.place;
	console->choice_kept_s = monotonic_s() + BROWSING_S;
}

struct subject choice_subject(const struct console *console, const struct scene *scene)
{
	const struct alternative *option = deciding_selected(console);

	if (!option)
		return NO_SUBJECT;
	return option->place == PLACE_HOLD ? VEHICLE_SUBJECT(scene->choice->proposal.vehicle)
	                                   : PLACE_SUBJECT(option->place);
}
