#ifndef SHOAL_MISSION_SERVER_NOTIFIER_H
#define SHOAL_MISSION_SERVER_NOTIFIER_H

#include "shoal/journal/fold.h"

#include <sys/types.h>

/* Runs the notify command for each new alarm, one at a time, with the alarm as JSON on its standard
 * input. A command that hangs or fails never holds up the mission. */
struct notifier {
	const char *journal;
	int next_alarm_id;
	json_t *queue;
	pid_t child;
	double child_started_s;
};

/* Returns false if the command has failed, and says how. */
bool notifier_tick(struct notifier *notifier, const struct fold *fold, struct error *error);
bool notifier_is_busy(const struct notifier *notifier);

/* Gives the alarms that are still queued a few seconds to go out. */
void notifier_close(struct notifier *notifier, const struct fold *fold);

/* Whether the command can be run. It is a program's path, or words separated by spaces. Gives it
 * with an absolute path, so that it can be run from another folder. */
bool notifier_resolve(const char *command, struct text *resolved, struct error *error);

#endif
