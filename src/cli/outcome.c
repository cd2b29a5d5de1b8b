#include "shoal/cli/outcome.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/cli/command.h"
#include "shoal/journal/recording.h"

#include <math.h>
#include <signal.h>

enum {
	TOTAL_ROWS = 11
};

struct column {
	struct {
		const char *title;
		struct label value;
		bool shown;
	} rows[TOTAL_ROWS];
};

static volatile sig_atomic_t interrupted;

void outcome_print_json(json_t *json)
{
	json_dumpf(json, stdout, JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15));
	putchar('\n');
	json_decref(json);
}

/* The parent's totals at `time_h`, or at its end if that is sooner. */
static bool summarize_parent(const struct parent *parent, double time_h, struct summary *summary)
{
	struct error error;

	if (!parent || !parent->path[0])
		return false;
	struct recording *recording = recording_open(parent->path, &error);
	if (!recording) {
		error_prefix(&error, "the parent's totals cannot be shown");
		cli_warn(&error);
		return false;
	}
	recording_seek_time(recording, time_h);
	*summary =
	    summary_at(recording_fold(recording), fmin(time_h, recording_extent(recording)->end_h));
	recording_close(recording);
	return true;
}

json_t *outcome_to_json(const struct summary *summary, const struct parent *parent)
{
	json_t *json = summary_to_json(summary);
	struct summary parents;

	if (parent && parent->path[0]) {
		json_t *about = json_pack("{sssi}", "journal", parent->path, "epoch", parent->epoch);

		if (summarize_parent(parent, summary->duration_h, &parents))
			json_object_update_new(about, summary_to_json(&parents));
		json_object_set_new(json, "parent", about);
	}
	return json;
}

static struct column tabulate(const struct summary *summary)
{
	const struct totals *totals = &summary->totals;
	struct label policy, flown, lost, late, travelled, stranded, traffic;

	STRING_COPY(policy.text, policy_names[summary->policy]);
	STRING_FORMAT(flown.text, "%.1f h, %d epochs", summary->duration_h, summary->epochs);
	STRING_FORMAT(lost.text, "%s (%.2f%%)", format_size(totals->lost_kbytes).text,
	              totals_lost_pct(totals));
	STRING_FORMAT(late.text, "%.1f node-hours", totals->late_node_h);
	STRING_FORMAT(travelled.text, "%.0f km, %.1f charges", totals->travelled_km,
	              totals->charges_used);
	STRING_FORMAT(stranded.text, "%d", totals->stranded);
	STRING_FORMAT(traffic.text, "%s, %d packets",
	              format_size(summary->traffic_bits / BITS_PER_KBYTE).text,
	              summary->traffic_packets);
	return (struct column){{
	    {"policy", policy, true},
	    {"flown", flown, true},
	    {"generated", format_size(totals->generated_kbytes), true},
	    {"collected", format_size(totals->collected_kbytes), true},
	    {"delivered", format_size(totals->delivered_kbytes), true},
	    {"lost", lost, true},
	    {"sunk", format_size(totals->sunk_kbytes), totals->sunk_kbytes > 0},
	    {"late", late, true},
	    {"travelled", travelled, true},
	    {"stranded", stranded, true},
	    {"control", traffic, summary->traffic_packets > 0},
	}};
}

void outcome_print_totals(const struct summary *summary, const struct parent *parent)
{
	struct summary parents;
	const bool compared = summarize_parent(parent, summary->duration_h, &parents);
	const struct column own = tabulate(summary), other = tabulate(compared ? &parents : summary);

	if (compared) {
		print_line(stdout, "%-11s%s, before epoch %d", "fork of", parent->path, parent->epoch);
		printf("%-11s%-28s%s\n", "", "THIS MISSION", "ITS PARENT");
	}
	for (int i = 0; i < TOTAL_ROWS; i++)
		if (own.rows[i].shown || other.rows[i].shown)
			printf("%-11s%-*s%s\n", own.rows[i].title, compared ? 28 : 0, own.rows[i].value.text,
			       compared ? other.rows[i].value.text : "");
}

static void interrupt(int signal_number)
{
	interrupted = signal_number;
}

static bool show_progress(struct simulation *simulation, const struct fold *fold)
{
	struct watched_simulation *watched = (struct watched_simulation *)simulation;

	progress_update(&watched->progress,
	                fmax((fold->time_h - watched->from_h) / (simulation->hours - watched->from_h),
	                     (double)fold->epoch / simulation->epochs));
	return !interrupted;
}

void outcome_watch(struct watched_simulation *watched)
{
	const struct sigaction once = {.sa_handler = interrupt, .sa_flags = (int)SA_RESETHAND};

	sigaction(SIGINT, &once, NULL);
	sigaction(SIGTERM, &once, NULL);
	signal(SIGXFSZ, SIG_IGN);
	watched->progress = progress_start("simulating");
	watched->simulation.watch = show_progress;
}

bool outcome_unwatch(struct watched_simulation *watched, struct error *error)
{
	progress_finish(&watched->progress);
	return !interrupted ||
	       FAIL(error, "interrupted%s",
	            watched->simulation.journal ? "; the journal holds all up to here" : "");
}
