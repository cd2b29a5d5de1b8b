#include "shoal/mission/mission.h"

#include "shoal/base/system.h"
#include "shoal/journal/snapshot.h"

#include <math.h>
#include <stdlib.h>

bool mission_create(struct mission *mission, const struct scenario *scenario, const char *journal,
                    struct error *error)
{
	*mission = (struct mission){.snapshot_due_bytes = SNAPSHOT_GAP_BYTES};
	if (journal && !(mission->writer = writer_create(journal, error)))
		return false;

	struct record header = mission_record(mission, RECORD_HEADER);
	header.scenario = scenario_clone(scenario);
	mission_log(mission, &header);
	record_free(&header);
	return true;
}

void mission_close(struct mission *mission)
{
	if (mission->link)
		mission->link->ops->close(mission->link);
	writer_close(mission->writer);
	chart_free(mission->chart);
	fold_free(&mission->fold);
	*mission = (struct mission){0};
}

void mission_draw_chart(struct mission *mission)
{
	chart_free(mission->chart);
	mission->chart = chart_new(mission->fold.scenario);
	chart_fill(mission->chart);
}

struct record mission_record(const struct mission *mission, enum record_type type)
{
	return (struct record){
	    .type = type,
	    .seq = mission->fold.seq + 1,
	    .time_h = mission->now_h,
	    .epoch = mission->fold.epoch,
	    .unix_s = round(unix_time_s() * 1000) / 1000,
	};
}

static void fold_own_record(struct mission *mission, const struct record *record)
{
	struct error error;

	/* Writing on would make a journal that no reader accepts. What is on disk can be resumed. */
	if (!fold_apply(&mission->fold, record, &error)) {
		print_line(stderr, "shoal: internal error: %s", error.message);
		abort();
	}
}

static off_t journal_bytes(const struct mission *mission)
{
	return writer_flushed_bytes(mission->writer) + (off_t)writer_pending_bytes(mission->writer);
}

static void snapshot_if_due(struct mission *mission)
{
	const off_t before = journal_bytes(mission);

	if (before < mission->snapshot_due_bytes)
		return;

	struct record record = mission_record(mission, RECORD_SNAPSHOT);
	record.snapshot = snapshot_take(&mission->fold);
	writer_add(mission->writer, &record, mission->fold.scenario);
	fold_own_record(mission, &record);
	record_free(&record);

	const off_t after = journal_bytes(mission), gap = SNAPSHOT_GAP_IN_SNAPSHOTS * (after - before);
	mission->snapshot_due_bytes = after + (gap > SNAPSHOT_GAP_BYTES ? gap : SNAPSHOT_GAP_BYTES);
}

void mission_log(struct mission *mission, const struct record *record)
{
	fold_own_record(mission, record);
	if (!mission->writer)
		return;
	writer_add(mission->writer, record, mission->fold.scenario);
	snapshot_if_due(mission);
}

bool mission_commit(struct mission *mission, const struct record *record, struct error *error)
{
	if (!fold_check(&mission->fold, record, error))
		return false;
	if (!mission->writer)
		return fold_apply(&mission->fold, record, error);

	writer_add(mission->writer, record, mission->fold.scenario);
	if (!mission_flush(mission, WRITE_AND_SYNC, error)) {
		writer_undo(mission->writer);
		return FAIL(error, "%s; nothing was done, as it could not be recorded", error->message);
	}
	fold_own_record(mission, record);
	snapshot_if_due(mission);
	return true;
}

bool mission_flush(struct mission *mission, enum durability durability, struct error *error)
{
	mission->troubled = mission->writer && !writer_flush(mission->writer, durability, error);
	if (mission->troubled)
		mission->trouble = *error;
	return !mission->troubled;
}
