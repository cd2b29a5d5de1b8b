#include "shoal/journal/record.h"

const char *const record_type_names[] = {
    "header", "report", "truth",    "epoch", "proposal", "decision", "charge",
    "lapse",  "mode",   "policy",   "clock", "rules",    "control",  "note",
    "alarm",  "change", "snapshot", "fork",  "start",    "stop",     NULL,
};
const char *const mode_names[] = {"manual", "timed", "auto", NULL};
const char *const source_names[] = {"accepted", "overridden", "auto", NULL};

void record_free(struct record *record)
{
	if (record->type == RECORD_HEADER) {
		scenario_free(record->scenario);
		record->scenario = NULL;
	} else if (record->type == RECORD_PROPOSAL) {
		proposal_free(&record->proposal);
	} else if (record->type == RECORD_SNAPSHOT) {
		json_decref(record->snapshot);
		record->snapshot = NULL;
	}
}
