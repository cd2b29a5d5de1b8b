#ifndef SHOAL_SCENARIO_VALUES_H
#define SHOAL_SCENARIO_VALUES_H

#include "shoal/model/scenario.h"
#include "shoal/scenario/keys.h"
#include "shoal/scenario/settings.h"

/* Reading settings into the structs that the key tables describe. */

struct reading {
	const struct settings *settings;
	struct scenario *scenario; /* as far as it has been read */
	struct error *error;
};

#define REFUSE(reading, setting, ...)                                                              \
	SETTINGS_FAIL((reading)->settings, setting, (reading)->error, __VA_ARGS__)

/* Whether it is a group and has no key but these. `what` names it in a message. */
bool values_check_group(const struct reading *reading, const config_setting_t *group,
                        const struct key keys[], const char *what);

/* Checks the group and stores its values in `item`, but for keys with code of their own. */
bool values_read_group(const struct reading *reading, const config_setting_t *group,
                       const struct key keys[], const char *what, void *item);

bool values_read_string(const struct reading *reading, const config_setting_t *setting,
                        const char **string);

/* Refuses a name that is no `what`, and suggests one of the places from `first` up to `end` or,
 * if `vehicles`, a vehicle. */
void values_refuse_name(const struct reading *reading, const config_setting_t *setting,
                        const char *what, place_id first, place_id end, bool vehicles);

#endif
