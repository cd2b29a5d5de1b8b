#include "shoal/base/memory.h"
#include "shoal/model/position.h"
#include "support/logbook.h"
#include "support/printed.h"
#include "support/suite.h"

#include <math.h>

#define FLEET                                                                                      \
	"name = \"a & b\"; revisit_h = 36;"                                                            \
	"defaults = { node = { buffer_kbytes = 90; rate_bps = 1; }; depot = { docks = 1; }; };"        \
	"vehicles = ({ name = \"auv\"; start = \"dock\"; speed_mps = 5; endurance_h = 20;"             \
	"  recharge_h = 4; storage_kbytes = 1000; });"

/* The third name holds U+FFFF, which XML forbids. */
static const char dateline[] =
    FLEET "depots = ({ name = \"dock\"; lat = -17; lon = 179.9; });"
          "nodes = ({ name = \"east\"; lat = -17.2; lon = -179.9; depth_m = 1000; },"
          "  { name = \"<b>\xef\xbf\xbf\"; lat = -17.1; lon = 180; depth_m = 20; },"
          "  { name = \"west\"; lat = -17.1; lon = 179.8; });";

enum {
	DOCK,
	EAST,
	EDGE,
	WEST,
};

static void order_east(struct logbook *logbook, struct route *route, place_id recommended)
{
	struct candidate best = {.place = recommended, .offered = true};

	logbook_decide(logbook, 0,
	               &(struct proposal){.candidates = &best, .candidate_count = 1, .routes = route},
	               (struct order){.place = EAST, .then = {1, {EDGE}}, .safe_depot = DOCK}, "");
}

static struct path crossing(void)
{
	struct logbook *logbook = logbook_open("dateline.jsonl", dateline);

	order_east(logbook, NULL, EAST);
	logbook_fly(logbook, "auv", "east", 0, 2);
	return logbook_close(logbook, 2);
}

static json_t *feature_part(json_t *collection, const char *kind, const char *part)
{
	json_t *feature;
	size_t i;

	json_array_foreach(json_object_get(collection, "features"), i, feature) {
		const json_t *own = json_object_get(json_object_get(feature, "properties"), "kind");

		if (strcmp(json_string_value(own), kind) == 0)
			return json_object_get(feature, part);
	}
	return NULL;
}

static void assert_member(const json_t *object, const char *key, const char *expected)
{
	char *found = json_dumps(json_object_get(object, key), JSON_COMPACT | JSON_REAL_PRECISION(9));

	ck_assert_pstr_eq(found, expected);
	free(found);
}

static void assert_stops(struct logbook *logbook, const char *expected)
{
	json_t *map =
	    printed_json(RUN_SHOAL("export", logbook_close(logbook, 3).text, "--format=geojson"));

	assert_member(feature_part(map, "route", "properties"), "stops", expected);
	json_decref(map);
}

START_TEST(geojson_is_cut_at_the_antimeridian)
{
	json_t *map = printed_json(RUN_SHOAL("export", crossing().text, "--format", "geojson"));

	assert_member(feature_part(map, "node", "geometry"), "coordinates", "[-179.9,-17.2,-1000.0]");
	assert_member(feature_part(map, "track", "geometry"), "coordinates",
	              "[[[179.9,-17.0,0.0],[180.0,-17.1,-500.0]],"
	              "[[-180.0,-17.1,-500.0],[-179.9,-17.2,-1000.0]]]");
	assert_member(json_object_get(feature_part(map, "track", "properties"), "coordinateProperties"),
	              "times",
	              "[[\"2026-01-01T00:00:00Z\",\"2026-01-01T01:00:00Z\"],"
	              "[\"2026-01-01T01:00:00Z\",\"2026-01-01T02:00:00Z\"]]");
	assert_member(feature_part(map, "route", "geometry"), "coordinates",
	              "[[[-179.9,-17.2,-1000.0],[-180.0,-17.1,-20.0]],"
	              "[[180.0,-17.1,-20.0],[179.9,-17.0,0.0]]]");
	json_decref(map);
}
END_TEST

START_TEST(a_route_is_the_policys_and_ends_at_a_depot)
{
	struct logbook *logbook = logbook_open("route.jsonl", dateline);

	order_east(logbook, &(struct route){3, {EAST, PLACE_HOLD, WEST}}, EAST);
	assert_stops(logbook, "[\"east\",\"west\",\"dock\"]");
}
END_TEST

START_TEST(after_an_override_a_route_is_the_orders)
{
	struct logbook *logbook = logbook_open("route.jsonl", dateline);

	order_east(logbook, &(struct route){2, {WEST, DOCK}}, WEST);
	assert_stops(logbook, "[\"east\",\"<b>\xef\xbf\xbf\",\"dock\"]");
}
END_TEST

START_TEST(stops_flown_without_an_order_are_not_planned_again)
{
	struct logbook *logbook = logbook_open("route.jsonl", dateline);

	order_east(logbook, &(struct route){2, {EAST, WEST}}, EAST);
	logbook_fly(logbook, "auv", "east", 0, 2);
	logbook_fly(logbook, "auv", "<b>\xef\xbf\xbf", 2, 3);
	assert_stops(logbook, "[\"dock\"]");
}
END_TEST

START_TEST(kml_has_its_elements_in_order)
{
	struct text kml = printed_text(RUN_SHOAL("export", crossing().text, "--format", "kml"));
	struct text outline = xml_outline(&kml);

	ck_assert_str_has(outline.bytes, "<Document><name>a & b\n<Style>");
	ck_assert_str_has(outline.bytes, "<Placemark><name>‹b>\\uffff<styleUrl>#node<ExtendedData>");
	ck_assert_str_has(
	    outline.bytes,
	    "<Point><altitudeMode>absolute<coordinates>-179.9000000,-17.2000000,-1000.00");
	ck_assert_str_has(outline.bytes, "<gx:Track><altitudeMode>absolute\n"
	                                 "<when>2026-01-01T00:00:00Z\n<when>2026-01-01T01:00:00Z\n"
	                                 "<gx:coord>179.9000000 -17.0000000 0.00\n"
	                                 "<gx:coord>180.0000000 -17.1000000 -500.00\n");
	text_free(&kml);
	text_free(&outline);
}
END_TEST

START_TEST(gpx_has_its_elements_in_order_and_no_longitude_180)
{
	struct text gpx = printed_text(RUN_SHOAL("export", crossing().text, "--format", "gpx"));
	struct text outline = xml_outline(&gpx);

	ck_assert_str_has(gpx.bytes, "<wpt lat=\"-17.1000000\" lon=\"-180.0000000\"><ele>-20.00</ele>");
	ck_assert_str_has(outline.bytes, "<wpt><ele>0.00<name>west<type>node\n<rte><name>auv\n");
	ck_assert_str_has(outline.bytes, "<type>depot\n\n<trk><name>auv<trkseg>\n"
	                                 "<trkpt><ele>0.00<time>2026-01-01T00:00:00Z\n"
	                                 "<trkpt><ele>-1000.00<time>2026-01-01T02:00:00Z\n\n");
	text_free(&gpx);
	text_free(&outline);
}
END_TEST

START_TEST(a_track_breaks_off_while_its_vehicle_is_down)
{
	struct logbook *logbook = logbook_open("down.jsonl", dateline);

	logbook_report(logbook, REPORT_DEPART, 0, "auv", "west");
	logbook_report(logbook, REPORT_FAIL, 0.5, "auv", NULL);
	logbook_report(logbook, REPORT_RESTORE, 5, "auv", "dock");

	const struct path path = logbook_close(logbook, 6);
	struct text gpx = printed_text(RUN_SHOAL("export", path.text, "--format", "gpx"));
	ck_assert_int_eq(count_occurrences(gpx.bytes, "<trkpt"), 4);
	ck_assert_str_has(gpx.bytes, "00:30:00Z</time></trkpt>\n</trkseg><trkseg>");
	assert_refused(RUN_SHOAL("export", path.text, "--format=wpl", "--at=1"), 1, "no planned route");
	text_free(&gpx);
}
END_TEST

START_TEST(waypoints_begin_at_home_and_pause_at_a_depot)
{
	struct logbook *logbook = logbook_open("route.jsonl", dateline);

	order_east(logbook, &(struct route){4, {EAST, DOCK, WEST, DOCK}}, EAST);

	struct text file =
	    printed_text(RUN_SHOAL("export", logbook_close(logbook, 0).text, "--format", "wpl"));
	ck_assert_str_eq(file.bytes, "QGC WPL 110\n"
	                             "0\t1\t0\t16\t0\t0\t0\t0\t-17.0000000\t179.9000000\t0.00\t1\n"
	                             "1\t0\t3\t16\t0\t0\t0\t0\t-17.2000000\t-179.9000000\t-1000.00\t1\n"
	                             "2\t0\t3\t16\t0\t0\t0\t0\t-17.0000000\t179.9000000\t0.00\t0\n"
	                             "3\t0\t3\t16\t0\t0\t0\t0\t-17.1000000\t179.8000000\t0.00\t1\n"
	                             "4\t0\t3\t16\t0\t0\t0\t0\t-17.0000000\t179.9000000\t0.00\t1\n");
	text_free(&file);
}
END_TEST

START_TEST(a_planar_field_is_laid_at_its_origin)
{
	static const char planar[] = FLEET "depots = ({ name = \"dock\"; x_km = 0; y_km = 0; });"
	                                   "nodes = ({ name = \"n\"; x_km = 3; y_km = -4; });";
	const struct path path = logbook_close(logbook_open("planar.jsonl", planar), 0);
	json_t *map = printed_json(RUN_SHOAL("export", path.text, "--format=geojson", "--origin=60,5"));
	struct position node;

	ck_assert_int_eq(json_unpack(feature_part(map, "node", "geometry"), "{s:[FFF]}", "coordinates",
	                             &node.east, &node.north, &node.depth_m),
	                 0);
	ck_assert(node.east > 5 && node.north < 60);
	ck_assert_double_eq_tol(position_distance_km(FRAME_WGS84, (struct position){5, 60, 0}, node), 5,
	                        1e-4);
	ck_assert_ptr_null(feature_part(map, "track", "geometry"));
	assert_refused(RUN_SHOAL("export", path.text, "--format=kml"), 2, "--origin");
	assert_refused(RUN_SHOAL("export", path.text, "--format=kml", "--origin=95,5"), 2, "latitude");
	json_decref(map);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, geojson_is_cut_at_the_antimeridian);
	tcase_add_test(tests, a_route_is_the_policys_and_ends_at_a_depot);
	tcase_add_test(tests, after_an_override_a_route_is_the_orders);
	tcase_add_test(tests, stops_flown_without_an_order_are_not_planned_again);
	tcase_add_test(tests, kml_has_its_elements_in_order);
	tcase_add_test(tests, gpx_has_its_elements_in_order_and_no_longitude_180);
	tcase_add_test(tests, a_track_breaks_off_while_its_vehicle_is_down);
	tcase_add_test(tests, waypoints_begin_at_home_and_pause_at_a_depot);
	tcase_add_test(tests, a_planar_field_is_laid_at_its_origin);
}
