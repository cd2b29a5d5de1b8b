/* All that is known of one vehicle, node or depot. */

#include "shoal/console/keys.h"
#include "shoal/console/view.h"

#include <math.h>
#include <stdarg.h>

enum {
	TERM_CELLS = 11,
	BESIDE_FROM_WIDTH = 150,
	BESIDE_CELLS = 64,
	BELOW_ROWS = 11,
};

struct card {
	const struct scene *scene;
	struct area terms, facts;
	int row;
};

static PRINTF_LIKE(4, 5) void add(struct card *card, const char *term, enum style style,
                                  const char *format, ...)
{
	struct pen pen = pen_on(card->terms, card->row);
	char text[2 * NOTE_SIZE];
	va_list values;

	va_start(values, format);
	vsnprintf(text, sizeof text, format, values);
	va_end(values);
	pen_text(&pen, STYLE_MUTED, term);
	card->row += pen_paragraph(card->facts, card->row, style, text);
}

static void add_position(struct card *card, struct position at)
{
	if (card->scene->scenario->frame == FRAME_PLANAR)
		add(card, "position", STYLE_PLAIN, "x %.2f km, y %.2f km, depth %.0f m", at.east, at.north,
		    at.depth_m);
	else
		add(card, "position", STYLE_PLAIN, "%.5f %c, %.5f %c, depth %.0f m", fabs(at.north),
		    at.north < 0 ? 'S' : 'N', fabs(at.east), at.east < 0 ? 'W' : 'E', at.depth_m);
}

static void add_order(struct card *card, const struct vehicle_status *status)
{
	const struct scenario *scenario = card->scene->scenario;
	const struct order *order = &status->order;

	if (status->order_status == ORDER_NONE)
		return;
	add(card, "order", status->order_status == ORDER_FAILED ? STYLE_WARNING : STYLE_PLAIN,
	    "%d: %s, %s; given %s ago; safe depot %s", order->id,
	    scenario_place_name(scenario, order->place), order_status_names[status->order_status],
	    scene_age(card->scene, status->ordered_h).text,
	    order->safe_depot == NO_PLACE ? "none" : scenario_place_name(scenario, order->safe_depot));
	if (status->order_status == ORDER_FAILED && *status->order_fault)
		add(card, "", STYLE_WARNING, "%s", status->order_fault);
}

static void add_vehicle(struct card *card, vehicle_id vehicle)
{
	const struct scene *scene = card->scene;
	const struct vehicle *hull = &scene->scenario->vehicles[vehicle];
	const struct vehicle_status status = present_vehicle(scene->world, vehicle, scene->now_h);
	const struct route route = scene_route(scene, vehicle);
	struct text activity = {0}, stops = {0};
	const enum style style = scene_add_activity(scene, vehicle, &activity);

	scene_add_stops(scene, route.stops, route.count, &stops);
	add(card, "doing", style, "%s", text_string(&activity));
	if (*status.fault)
		add(card, "fault", STYLE_WARNING, "%s", status.fault);
	if (status.out_of_contact && *status.lost_for)
		add(card, "contact", STYLE_WARNING, "%s", status.lost_for);
	add_order(card, &status);
	add(card, "planned", STYLE_PLAIN, "%s", route.count ? stops.bytes : "no further stops");
	if (scene->uncertain && status.ahead.count > 0) {
		text_truncate(&stops, 0);
		scene_add_stops(scene, status.ahead.places, status.ahead.count, &stops);
		add(card, "on its own", STYLE_PLAIN, "%s", stops.bytes);
	}
	add(card, "battery", STYLE_PLAIN, "%.0f%%%s: %.1f of %.1f km; reserve %.0f%%",
	    100 * scene_battery(scene, vehicle),
	    scene_battery_is_estimate(scene, vehicle) ? ", estimated" : "", status.battery_km,
	    vehicle_range_km(hull), hull->reserve_pct);
	if (status.doubt_km > 0)
		add(card, "", STYLE_PLAIN, "at worst %.1f km less", status.doubt_km);
	add(card, "storage", STYLE_PLAIN, "%s of %s%s", format_size(status.load_kbytes).text,
	    format_size(hull->storage_kbytes).text,
	    scene->uncertain && status.load_estimated ? ", estimated" : "");
	add_position(card, status.position);
	if (scene->uncertain)
		add(card, "heard", STYLE_PLAIN, "%s ago", scene_age(scene, status.heard_h).text);
	add(card, "travelled", STYLE_PLAIN, "%.1f km, on %.1f charges", status.travelled_km,
	    status.energy_km / vehicle_range_km(hull));
	add(card, "hull", STYLE_PLAIN, "%.3g m/s; endurance %s; recharge %s", hull->speed_mps,
	    format_span(hull->endurance_h).text, format_span(hull->recharge_h).text);
	text_free(&activity);
	text_free(&stops);
}

static const char *rate_source(const struct scene *scene, const struct predictor *predictor)
{
	if (!scene->uncertain || predictor->stated)
		return "";
	return predictor->weight_h > 0 ? ", estimated from its reports" : ", assumed until it reports";
}

static void add_node(struct card *card, place_id node)
{
	const struct scene *scene = card->scene;
	const struct place *spec = &scene->scenario->places[node];
	const struct place_status status = present_place(scene->world, node, scene->now_h);
	const double full_h = present_full_h(scene->world, node);
	const double due_h = present_due_h(scene->world, node);

	add(card, "buffer", STYLE_PLAIN, "%s%s of %s; %s%s", scene_about(scene, true),
	    format_size(status.level_kbytes).text, format_size(spec->buffer_kbytes).text,
	    isinf(full_h)            ? "not filling"
	    : full_h <= scene->now_h ? "overflowing"
	                             : "full in ",
	    isfinite(full_h) && full_h > scene->now_h ? scene_until(scene, full_h).text : "");
	add(card, "rate", STYLE_PLAIN, "%s, or %s an hour%s", scene_rate(scene, node).text,
	    format_size(status.rate_kbytes_per_h).text, rate_source(scene, &status.predictor));
	if (isfinite(due_h))
		add(card, "revisit", due_h < scene->now_h ? STYLE_WARNING : STYLE_PLAIN, "every %s; %s %s",
		    format_span(spec->revisit_h).text, due_h < scene->now_h ? "overdue by" : "due in",
		    format_span(fabs(due_h - scene->now_h)).text);
	if (status.visits > 0)
		add(card, "visits", STYLE_PLAIN, "%d, the last at %s", status.visits,
		    scene_time(scene, status.visited_h).text);
	if (scene->uncertain && !isnan(status.heard_h))
		add(card, "heard", STYLE_PLAIN, "%s ago", scene_age(scene, status.heard_h).text);
	add(card, "so far", STYLE_PLAIN, "%s collected, %s lost, %.1f h overdue",
	    format_size(status.collected_kbytes).text, format_size(status.lost_kbytes).text,
	    status.late_h);
	add(card, "priority", STYLE_PLAIN, "%g", spec->priority);
}

static void add_visitors(struct card *card, place_id place)
{
	const struct scene *scene = card->scene;
	struct text text = {0}, planned = {0};
	const char *term = "vehicles";

	for (vehicle_id vehicle = 0; vehicle < scene->scenario->vehicle_count; vehicle++) {
		const char *name = scene->scenario->vehicles[vehicle].name;
		const struct route route = scene_route(scene, vehicle);
		int stop = 0;

		while (stop < route.count && route.stops[stop] != place)
			stop++;
		if (stop < route.count)
			text_printf(&planned, "%s%s (stop %d)", planned.length ? ", " : "", name, stop + 1);
		if (scene->world->vehicles[vehicle].place != place)
			continue;
		text_truncate(&text, 0);
		const enum style style = scene_add_activity(scene, vehicle, &text);
		add(card, term, style, "%s: %s", name, text_string(&text));
		term = "";
	}
	if (planned.length > 0)
		add(card, "planned", STYLE_PLAIN, "%s", planned.bytes);
	text_free(&text);
	text_free(&planned);
}

static void add_place(struct card *card, place_id place)
{
	const struct place *spec = &card->scene->scenario->places[place];
	const struct place_status *status = &card->scene->world->places[place];

	if (status->failed)
		add(card, "state", STYLE_WARNING, "out of action");
	if (scenario_is_node(card->scene->scenario, place))
		add_node(card, place);
	else
		add(card, "docks", STYLE_PLAIN, "%d of %d in service; %d arrivals so far", status->docks,
		    spec->docks, status->visits);
	add_visitors(card, place);
	add_position(card, spec->position);
}

/* Returns the rows that the whole card takes. */
static int draw_card(const struct scene *scene, struct subject subject, struct area area, int top)
{
	const struct alarms *alarms = &scene->fold->alarms;
	struct card card = {.scene = scene, .row = -top};

	if (subject.vehicle == NO_VEHICLE && subject.place < 0)
		return 0;
	card.facts = pen_heading(area, scene_name(scene, subject), "");
	card.terms = area_take_left(&card.facts, TERM_CELLS);
	for (const struct alarm *alarm = alarms->items; alarm && alarm < alarms->items + alarms->count;
	     alarm++)
		if (alarm->standing && alarm_concerns(alarm, subject))
			add(&card, "alarm", severity_style(alarm->severity), "%s %s",
			    severity_sign(alarm->severity), alarm->message);
	if (subject.vehicle != NO_VEHICLE)
		add_vehicle(&card, subject.vehicle);
	else
		add_place(&card, subject.place);
	return card.row + top;
}

void details_draw_with_sheet(struct console *console, const struct scene *scene, struct area area)
{
	const struct sheet *sheet = views[console->view]->sheet;
	const int sheet_rows = 1 + sheet->count(scene);
	struct area rest = area;

	if (area.height - sheet_rows > BELOW_ROWS) {
		area = area_take_top(&rest, sheet_rows + 1);
	} else if (area.width >= BESIDE_FROM_WIDTH) {
		area = area_take_left(&rest, area.width - BESIDE_CELLS);
		area_take_left(&rest, 3);
	} else {
		rest = area_take_bottom(&area, area.height >= 3 * BELOW_ROWS ? BELOW_ROWS : 0);
	}
	sheet_draw(sheet, scene, &console->listings[console->view], area);
	if (rest.height > 0)
		draw_card(scene, keys_subject(console), rest, 0);
}

static void draw(struct console *console, const struct scene *scene, struct area area)
{
	struct listing *listing = &console->listings[VIEW_DETAILS];
	const int rows = draw_card(scene, keys_subject(console), (struct area){.width = area.width}, 0);

	listing->page_rows = area.height - 1;
	listing->top = clamp(listing->top, 0, rows - listing->page_rows);
	draw_card(scene, keys_subject(console), area, listing->top);
}

static struct subject subject(const struct console *console, const struct scene *scene)
{
	(void)scene;
	return console->detailed;
}

const struct view details_view = {
    .name = "Details",
    .draw = draw,
    .act = page_act,
    .subject = subject,
    .hints = {{ACTION_BACK, "close"}},
};
