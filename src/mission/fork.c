#include "shoal/mission/fork.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/mission/epochs.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* The first line that a fork leaves out. That is the decision itself, so that the fork has all that
 * the operator did while it was open; but if it lapsed, the vehicle had gone by then. */
static long long first_line_left_out(struct recording *recording, int epoch)
{
	const struct fold *fold = recording_fold(recording);
	const struct record *record;

	recording_seek_epoch(recording, epoch);
	if (fold->epoch != epoch)
		return 0;

	const long long after_proposal = fold->seq + 1;
	do
		record = recording_step(recording);
	while (record && fold->epoch == epoch);
	return !record ? fold->seq + 1 : record->type == RECORD_DECISION ? record->seq : after_proposal;
}

/* An epoch that never had a proposal is left out from its start. */
static bool is_left_out(const struct record *record, long long first_line, int epoch)
{
	if (first_line > 0)
		return record->seq == first_line;
	return record->epoch == epoch &&
	       (record->type == RECORD_EPOCH || record->type == RECORD_CHARGE);
}

static bool copy_history(struct recording *recording, struct writer *writer,
                         const struct parent *parent, struct error *error)
{
	const struct fold *fold = recording_fold(recording);
	const struct mission now = {0};
	struct record header = mission_record(&now, RECORD_HEADER);
	struct record fork = mission_record(&now, RECORD_FORK);
	const long long first_line = first_line_left_out(recording, parent->epoch);
	const struct record *record;

	recording_seek(recording, 0);
	header.scenario = fold->original;
	header.parent = fork.parent = *parent;
	header.unix_s = fold->started_unix_s;
	writer_add(writer, &header, fold->scenario);
	while ((record = recording_step(recording)) &&
	       !is_left_out(record, first_line, parent->epoch)) {
		writer_add(writer, record, fold->scenario);
		if (writer_pending_bytes(writer) > FLUSH_AT_BYTES &&
		    !writer_flush(writer, WRITE_ONLY, error))
			return false;
	}
	if (!record && fold->epoch != parent->epoch)
		return FAIL(error, "%s", recording_extent(recording)->warning.message);

	fork.seq = record ? record->seq : fold->seq + 1;
	fork.time_h = fold->time_h;
	fork.epoch = parent->epoch;
	user_name(geteuid(), fork.who, sizeof fork.who);
	writer_add(writer, &fork, fold->scenario);
	return writer_flush(writer, WRITE_AND_SYNC, error);
}

static bool fork_recording(struct recording *recording, const char *parent_path, int epoch,
                           const char *journal, struct error *error)
{
	const struct extent *extent = recording_extent(recording);
	struct parent parent = {.epoch = epoch};
	char absolute[PATH_SIZE];

	if (epoch < 0 || epoch > extent->last_epoch)
		return FAIL(error, "%s: there is no epoch %d; it has 0 to %d%s", parent_path, epoch,
		            extent->last_epoch, extent->flaw == FLAW_DAMAGED ? " before its damage" : "");
	if (!realpath(parent_path, absolute))
		return FAIL(error, "%s: %s", parent_path, strerror(errno));
	STRING_COPY(parent.path, absolute);

	struct writer *writer = writer_create(journal, error);
	if (!writer)
		return false;
	const bool done = copy_history(recording, writer, &parent, error);
	if (!done)
		unlink(journal);
	writer_close(writer);
	return done;
}

bool fork_journal(const char *parent, int epoch, const char *journal, struct error *error)
{
	struct recording *recording = recording_open(parent, error);
	const bool done = recording && fork_recording(recording, parent, epoch, journal, error);

	recording_close(recording);
	return done;
}

bool fork_choose(struct mission *mission, const char *name, int threads, struct error *error)
{
	const int epoch = mission->fold.epoch;
	char who[NAME_SIZE];
	struct choice choice = {scenario_find_place(mission->fold.scenario, name), 0, who, "what if"};

	if (choice.place == NO_PLACE && strcmp(name, "hold") != 0)
		return FAIL(error, "there is no place \"%s\"", name);
	if (choice.place == NO_PLACE)
		choice.place = PLACE_HOLD;
	user_name(geteuid(), who, sizeof who);

	mission_listen(mission, mission->now_h);
	const vehicle_id vehicle = mission_next_vehicle(mission);
	if (vehicle == NO_VEHICLE || !mission_open_epoch(mission, vehicle))
		return FAIL(
		    error,
		    "epoch %d has no choice to make; 'shoal export --format decisions' lists those that do",
		    epoch);

	struct planner *planner = planner_new(mission->chart, threads);
	mission_plan(mission, planner, true);
	planner_free(planner);
	return mission_decide(mission, choice, WRITE_AND_SYNC, error) &&
	       mission_flush(mission, WRITE_AND_SYNC, error);
}
