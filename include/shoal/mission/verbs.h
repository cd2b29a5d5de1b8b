#ifndef SHOAL_MISSION_VERBS_H
#define SHOAL_MISSION_VERBS_H

#include "shoal/base/error.h"

/* The commands of a running mission: one table for the socket, `ctl` and the console. Each row has
 * a handler, a name, its operands, the least and most words after the name, and its help. A last
 * operand that is text may be several words. */
#define VERBS(VERB)                                                                                \
	VERB(accept, "accept", "EPOCH [PLACE]", 1, 2,                                                  \
	     "apply the recommendation, if it is still PLACE")                                         \
	VERB(override, "override", "EPOCH PLACE [REASON]", 2, ANY_WORDS,                               \
	     "send the vehicle to a safe place, or to \"hold\"")                                       \
	VERB(hold, "hold", "EPOCH [SPAN [REASON]]", 1, ANY_WORDS, "keep the vehicle where it is")      \
	VERB(touch, "touch", "EPOCH", 1, 1, "stop the countdown of timed mode for this decision")      \
	VERB(mode, "mode", "manual|timed|auto", 1, 1, "choose who decides")                            \
	VERB(policy, "policy", "fleet|rollout|greedy|savings", 1, 1, "switch the policy")              \
	VERB(pause, "pause", "", 0, 0, "stop the simulated clock")                                     \
	VERB(continue, "continue", "", 0, 0, "let the simulated clock run again")                      \
	VERB(speed, "speed", "X|max", 1, 1, "set the mission seconds in a real second")                \
	VERB(note, "note", "TEXT", 1, ANY_WORDS, "write a note in the journal")                        \
	VERB(ack, "ack", "ALARM|all", 1, 1, "acknowledge an alarm, by its number")                     \
	VERB(shelve, "shelve", "ALARM SPAN", 2, 2, "silence an alarm for a span; 0 ends that")         \
	VERB(fail, "fail", "NAME", 1, 1, "take a vehicle, node or depot out of action")                \
	VERB(restore, "restore", "NAME", 1, 1, "put it back in service, or end a recall or a hold")    \
	VERB(recall, "recall", "VEHICLE", 1, 1, "bring a vehicle to a depot and keep it there")        \
	VERB(docks, "docks", "DEPOT COUNT", 2, 2, "set how many of a depot's docks are in service")    \
	VERB(add_node, "add-node", "NAME X|LAT Y|LON [KEY=VALUE...]", 3, 9,                            \
	     "add a node; keys: depth_m, buffer_kbytes, rate_bps, revisit_h, priority")                \
	VERB(move_node, "move-node", "NAME X|LAT Y|LON [DEPTH_M]", 3, 4, "move a node")                \
	VERB(take, "take", "", 0, 0, "take control from whoever has it")                               \
	VERB(release, "release", "", 0, 0, "give up control")                                          \
	VERB(stop, "stop", "", 0, 0, "stop the mission; `shoal resume` continues it")

enum {
	ANY_WORDS = 256
};

enum verb_id {
#define VERB(handler, ...) VERB_##handler,
	VERBS(VERB)
#undef VERB
	VERB_COUNT
};

struct verb {
	const char *name, *operands;
	int least, most;
	const char *help;
};

extern const struct verb verbs[VERB_COUNT];

/* Finds the verb of a command, and checks its number of words. */
bool verb_find(const char *const words[], enum verb_id *verb, struct error *error);

#endif
