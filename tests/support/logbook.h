#ifndef TESTS_SUPPORT_LOGBOOK_H
#define TESTS_SUPPORT_LOGBOOK_H

#include "shoal/journal/writer.h"
#include "support/scratch.h"

/* A journal written by hand, so that a test knows every figure in it. */
struct logbook {
	struct path path;
	struct writer *writer;
	struct fold fold;
};

#define LOGBOOK_START_UNIX_S 1767225600.0 /* 2026-01-01T00:00:00Z */

/* `scenario` is the text of a scenario file. */
struct logbook *logbook_open(const char *name, const char *scenario);
struct path logbook_close(struct logbook *logbook, double end_h);

/* Fills in the record's number, epoch and clock time. */
void logbook_add(struct logbook *logbook, struct record record);

/* The vehicle and the place are names, or NULL. */
void logbook_report(struct logbook *logbook, enum report_kind kind, double at_h,
                    const char *vehicle, const char *place);
void logbook_fly(struct logbook *logbook, const char *vehicle, const char *place, double from_h,
                 double until_h);

/* A whole epoch for the proposal's vehicle. It is an override unless the order is for the best. */
void logbook_decide(struct logbook *logbook, double at_h, const struct proposal *proposal,
                    struct order order, const char *why);

#endif
