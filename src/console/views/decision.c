/* The choice as a sheet of candidates and their scores. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/console/deciding.h"
#include "shoal/console/view.h"

#include <math.h>
#include <string.h>

/* A decision that asks nothing stays this long after the operator has moved about in it. */
#define BROWSING_S 10.0

struct label format_score(double score)
{
	static const char *const suffixes[] = {"", "k", "M", "G", "T", "P"};
	struct label label;
	int power = 0;

	for (; fabs(score) >= 9999.5 / (power ? 10 : 1) && power < COUNT_OF(suffixes) - 1; power++)
		score /= 1000;
	const int decimals = (fabs(score) < 9.9995) + (fabs(score) < 99.995) + (fabs(score) < 999.95);
	STRING_FORMAT(label.text, "%.*f%s", decimals, fabs(score) < 0.0005 ? 0 : score,
	              suffixes[power]);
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
	pen_name(cell, ruling_is_safe(option->ruling) ? STYLE_PLAIN : STYLE_MUTED,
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
	pen_bar(&bar, STYLE_GAUGE,
	        spread > 0 ? 1 - 0.85 * (choice->highest_score - score) / spread
	                   : score >= choice->highest_score);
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
            {"score", 13, 22, 0, true, .draw = draw_score},
            {"loses", 8, 8, 2, true, draw_loss, .key = loss_key},
            {"then", 20, 40, 4, .draw = draw_stops},
            {0},
        },
    .count = option_count,
    .item = option_place,
    .name = option_name,
    .starts_on_first = true,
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

bool choice_act(struct console *console, const struct scene *scene, enum action action)
{
	struct listing *listing = &console->listings[VIEW_OVERVIEW];
	const int before = listing->selected;

	if (action == ACTION_SELECT) {
		deciding_apply(console);
		return true;
	}
	if (scene->choice->option_count == 0)
		return false;
	if (action == ACTION_BACK && console->view == VIEW_OVERVIEW) {
		*listing = (struct listing){.selected = NO_ITEM};
		return true;
	}
	if (!sheet_act(&choice_sheet, scene, listing, action))
		return false;
	if (listing->selected == NO_ITEM) /* sorting must not change what Enter does */
		listing->selected = before;
	console->choice_kept_s = monotonic_s() + BROWSING_S;
	return true;
}

void choice_select(struct console *console, const struct scene *scene, const char *text)
{
	const place_id place =
	    strcasecmp(text, "hold") == 0 ? PLACE_HOLD : scene_find(scene, text, false).place;

	console->listings[VIEW_OVERVIEW].selected = place == NO_PLACE ? NO_ITEM : place;
	if (*text && place == NO_PLACE)
		console_say(console, STYLE_WARNING, "No place matches \"%s\"", text);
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
