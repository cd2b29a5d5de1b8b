#include "shoal/journal/world_fields.h"

#include "shoal/model/world.h"

const struct field position_fields[] = {
    FIELD(struct position, east, .kind = FIELD_MAYBE),
    FIELD(struct position, north, .kind = FIELD_MAYBE),
    FIELD(struct position, depth_m, .kind = FIELD_MAYBE),
    {0},
};

const struct field order_fields[] = {
    FIELD(struct order, id, .kind = FIELD_INT, .least = NO_ORDER),
    FIELD(struct order, vehicle, .kind = FIELD_VEHICLE, .required = true),
    FIELD(struct order, place, .kind = FIELD_TARGET),
    FIELD(struct order, hold_h, .kind = FIELD_REAL),
    FIELD(struct order, then, .kind = FIELD_STOPS),
    FIELD(struct order, safe_depot, .kind = FIELD_PLACE),
    {0},
};

const struct field report_fields[] = {
    FIELD(struct report, kind, .kind = FIELD_WORD, .words = report_kind_names),
    FIELD(struct report, at_h, .kind = FIELD_MAYBE),
    FIELD(struct report, vehicle, .kind = FIELD_VEHICLE),
    FIELD(struct report, place, .kind = FIELD_PLACE),
    FIELD(struct report, order, .kind = FIELD_INT, .least = NO_ORDER),
    FIELD(struct report, dock, .kind = FIELD_INT, .least = NO_DOCK),
    FIELD(struct report, count, .kind = FIELD_INT),
    FIELD(struct report, charge_h, .kind = FIELD_MAYBE),
    FIELD(struct report, until_h, .kind = FIELD_MAYBE),
    FIELD(struct report, battery_km, .kind = FIELD_MAYBE),
    FIELD(struct report, load_kbytes, .kind = FIELD_MAYBE),
    FIELD(struct report, taken_kbytes, .kind = FIELD_MAYBE),
    FIELD(struct report, buffer_kbytes, .kind = FIELD_MAYBE),
    FIELD(struct report, rate_bps, .kind = FIELD_MAYBE),
    FIELD(struct report, bits, .kind = FIELD_MAYBE),
    FIELD(struct report, position, .kind = FIELD_OBJECT, .fields = position_fields),
    FIELD(struct report, text, .kind = FIELD_TEXT),
    {0},
};

const struct field vehicle_status_fields[] = {
    FIELD(struct vehicle_status, activity, .kind = FIELD_WORD, .words = activity_names),
    FIELD(struct vehicle_status, from, .kind = FIELD_PLACE, .required = true),
    FIELD(struct vehicle_status, place, .kind = FIELD_PLACE, .required = true),
    FIELD(struct vehicle_status, since_h, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, until_h, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, charge_h, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, dock, .kind = FIELD_INT, .least = NO_DOCK),
    FIELD(struct vehicle_status, as_of_h, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, position, .kind = FIELD_OBJECT, .fields = position_fields),
    FIELD(struct vehicle_status, left_km, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, battery_km, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, doubt_km, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, load_kbytes, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, last_taken_kbytes, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, battery_estimated, .kind = FIELD_BOOL),
    FIELD(struct vehicle_status, load_estimated, .kind = FIELD_BOOL),
    FIELD(struct vehicle_status, order, .kind = FIELD_OBJECT, .fields = order_fields),
    FIELD(struct vehicle_status, order_status, .kind = FIELD_WORD, .words = order_status_names),
    FIELD(struct vehicle_status, ordered_h, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, ahead, .kind = FIELD_STOPS),
    FIELD(struct vehicle_status, owes_epoch, .kind = FIELD_BOOL),
    FIELD(struct vehicle_status, recalled, .kind = FIELD_BOOL),
    FIELD(struct vehicle_status, out_of_contact, .kind = FIELD_BOOL),
    FIELD(struct vehicle_status, heard_h, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, fault, .kind = FIELD_TEXT),
    FIELD(struct vehicle_status, lost_for, .kind = FIELD_TEXT),
    FIELD(struct vehicle_status, order_fault, .kind = FIELD_TEXT),
    FIELD(struct vehicle_status, travelled_km, .kind = FIELD_REAL),
    FIELD(struct vehicle_status, energy_km, .kind = FIELD_REAL),
    {0},
};

static const struct field predictor_fields[] = {
    FIELD(struct predictor, from_h, .kind = FIELD_MAYBE),
    FIELD(struct predictor, from_kbytes, .kind = FIELD_REAL),
    FIELD(struct predictor, visits, .kind = FIELD_INT),
    FIELD(struct predictor, guessed_h, .kind = FIELD_MAYBE),
    FIELD(struct predictor, guessed_kbytes, .kind = FIELD_MAYBE),
    FIELD(struct predictor, weight_h, .kind = FIELD_REAL),
    FIELD(struct predictor, last_kbytes_per_h, .kind = FIELD_MAYBE),
    FIELD(struct predictor, steady, .kind = FIELD_INT),
    FIELD(struct predictor, stated, .kind = FIELD_BOOL),
    {0},
};

const struct field place_status_fields[] = {
    FIELD(struct place_status, failed, .kind = FIELD_BOOL),
    FIELD(struct place_status, docks, .kind = FIELD_INT),
    FIELD(struct place_status, visits, .kind = FIELD_INT),
    FIELD(struct place_status, as_of_h, .kind = FIELD_REAL),
    FIELD(struct place_status, level_kbytes, .kind = FIELD_REAL),
    FIELD(struct place_status, rate_kbytes_per_h, .kind = FIELD_REAL),
    FIELD(struct place_status, visited_h, .kind = FIELD_REAL),
    FIELD(struct place_status, heard_h, .kind = FIELD_MAYBE),
    FIELD(struct place_status, generated_kbytes, .kind = FIELD_REAL),
    FIELD(struct place_status, collected_kbytes, .kind = FIELD_REAL),
    FIELD(struct place_status, lost_kbytes, .kind = FIELD_REAL),
    FIELD(struct place_status, late_h, .kind = FIELD_REAL),
    FIELD(struct place_status, predictor, .kind = FIELD_OBJECT, .fields = predictor_fields),
    {0},
};

const struct field world_fields[] = {
    FIELD(struct world, delivered_kbytes, .kind = FIELD_REAL),
    FIELD(struct world, sunk_kbytes, .kind = FIELD_REAL),
    FIELD(struct world, stranded, .kind = FIELD_INT),
    FIELD(struct world, traffic_bits, .kind = FIELD_REAL),
    FIELD(struct world, traffic_packets, .kind = FIELD_INT),
    FIELD(struct world, rejected_count, .kind = FIELD_INT),
    FIELD(struct world, link_down, .kind = FIELD_BOOL),
    FIELD(struct world, link_fault, .kind = FIELD_TEXT),
    {0},
};
