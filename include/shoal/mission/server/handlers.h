#ifndef SHOAL_MISSION_SERVER_HANDLERS_H
#define SHOAL_MISSION_SERVER_HANDLERS_H

#include "shoal/mission/server/server.h"
#include "shoal/mission/verbs.h"

/* One command being carried out. Its words follow the verb, end in NULL, and are as many as the
 * verb takes. */
struct call {
	struct server *server;
	struct mission *mission;
	struct peer *peer;
	const char *const *words;
	struct error answer; /* what was done, or why not */
	bool wrong_usage;
};

#define MISUSE(call, ...) ((call)->wrong_usage = true, FAIL(&(call)->answer, __VA_ARGS__))

#define VERB(handler, ...) bool handle_##handler(struct call *call);
VERBS(VERB)
#undef VERB

/* Joins the words from `first` on into a reason or a note. */
bool call_text(struct call *call, int first, char text[NOTE_SIZE]);

/* Reads a span of mission time from `least_h` up to a year. */
bool call_span(struct call *call, const char *word, double least_h, double *hours);

/* Finds a place by name, or fails and suggests the nearest name. */
bool call_place(struct call *call, const char *name, place_id *place);

/* Answers with what a record says. */
void call_describe(struct call *call, struct record record);

/* Signs the record with the caller's name, commits it, and answers with it. */
bool call_commit(struct call *call, struct record *record);

#endif
