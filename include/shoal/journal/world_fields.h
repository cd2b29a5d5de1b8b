#ifndef SHOAL_JOURNAL_WORLD_FIELDS_H
#define SHOAL_JOURNAL_WORLD_FIELDS_H

#include "shoal/journal/fields.h"

/* The JSON forms of the structs in world.h, order.h and report.h. */
extern const struct field position_fields[];
extern const struct field order_fields[];
extern const struct field report_fields[];
extern const struct field vehicle_status_fields[];
extern const struct field place_status_fields[];
extern const struct field world_fields[];

#endif
