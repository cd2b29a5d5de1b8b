#include "support/logbook.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/file.h"

#include <err.h>
#include <math.h>
#include <string.h>

static _Noreturn void give_up(const struct error *error)
{
	errx(EXIT_FAILURE, "logbook: %s", error->message);
}

void logbook_add(struct logbook *logbook, struct record record)
{
	struct error error;

	record.seq = logbook->fold.seq + 1;
	record.epoch = logbook->fold.epoch;
	record.unix_s = LOGBOOK_START_UNIX_S;
	if (!fold_apply(&logbook->fold, &record, &error))
		give_up(&error);
	writer_add(logbook->writer, &record, logbook->fold.scenario);
}

struct logbook *logbook_open(const char *name, const char *scenario)
{
	struct logbook *logbook = NEW(struct logbook);
	struct record header = {.type = RECORD_HEADER};
	struct error error;

	logbook->path = scratch_path(name);
	header.scenario = scenario_read_text(scenario, strlen(scenario), "logbook.cfg", &error);
	logbook->writer = header.scenario ? writer_create(logbook->path.text, &error) : NULL;
	if (!logbook->writer)
		give_up(&error);
	logbook_add(logbook, header);
	scenario_free(header.scenario);
	return logbook;
}

struct path logbook_close(struct logbook *logbook, double end_h)
{
	const struct path path = logbook->path;
	struct error error;

	logbook_add(logbook, (struct record){.type = RECORD_STOP, .time_h = end_h});
	if (!writer_flush(logbook->writer, WRITE_ONLY, &error))
		give_up(&error);
	writer_close(logbook->writer);
	fold_free(&logbook->fold);
	free(logbook);
	return path;
}

void logbook_report(struct logbook *logbook, enum report_kind kind, double at_h,
                    const char *vehicle, const char *place)
{
	const struct scenario *scenario = logbook->fold.scenario;
	const struct report report =
	    report_new(kind, at_h, vehicle ? scenario_find_vehicle(scenario, vehicle) : NO_VEHICLE,
	               place ? scenario_find_place(scenario, place) : NO_PLACE);

	logbook_add(logbook, (struct record){.type = RECORD_REPORT,
	                                     .time_h = fmax(at_h, logbook->fold.time_h),
	                                     .report = report});
}

void logbook_fly(struct logbook *logbook, const char *vehicle, const char *place, double from_h,
                 double until_h)
{
	logbook_report(logbook, REPORT_DEPART, from_h, vehicle, place);
	logbook_report(logbook, REPORT_ARRIVE, until_h, vehicle, place);
}

void logbook_decide(struct logbook *logbook, double at_h, const struct proposal *proposal,
                    struct order order, const char *why)
{
	const struct candidate *best = &proposal->candidates[proposal->best];
	const struct candidate *chosen = proposal_find(proposal, order.place);
	struct record record = {.type = RECORD_DECISION, .time_h = at_h, .who = "watch"};

	logbook_add(logbook, (struct record){
	                         .type = RECORD_EPOCH, .time_h = at_h, .vehicle = proposal->vehicle});
	logbook_add(logbook,
	            (struct record){.type = RECORD_PROPOSAL, .time_h = at_h, .proposal = *proposal});
	order.id = logbook->fold.epoch;
	order.vehicle = proposal->vehicle;
	record.decision = (struct decision){
	    .order = order,
	    .source = chosen == best ? SOURCE_ACCEPTED : SOURCE_OVERRIDDEN,
	    .recommended = best->place,
	    .score_cost = chosen ? best->score - chosen->score : NAN,
	};
	STRING_COPY(record.why, why);
	logbook_add(logbook, record);
}
