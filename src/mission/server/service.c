#include "shoal/mission/server/service.h"

#include "shoal/base/system.h"
#include "shoal/base/words.h"
#include "shoal/mission/server/handlers.h"
#include "shoal/mission/server/steering.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#define SHORTEST_BETWEEN_STATUSES_S 0.04
#define ROLL_CALL_S 1.0

static bool (*const handlers[VERB_COUNT])(struct call *call) = {
#define VERB(handler, ...) handle_##handler,
    VERBS(VERB)
#undef VERB
};

static struct status status_for(const struct server *server, const struct peer *peer)
{
	const struct mission *mission = &server->mission;
	struct status status = {
	    .pid = getpid(),
	    .time_h = mission->now_h,
	    .clock_running = steering_clock_runs(server),
	    .journal_bytes = (double)writer_flushed_bytes(mission->writer),
	    .countdown_s = steering_counts_down(server) ? fmax(server->vigil.countdown_s, 0) : NAN,
	    .consoles = peers_console_count(&server->peers),
	    .in_control = server->peers.controller == peer,
	};

	STRING_COPY(status.user, peer->user);
	if (mission->troubled)
		STRING_COPY(status.trouble, mission->trouble.message);
	return status;
}

static bool is_news(const struct status *status, const struct status *told)
{
	return status->time_h != told->time_h || status->clock_running != told->clock_running ||
	       status->journal_bytes != told->journal_bytes ||
	       fmax(status->countdown_s, -1) != fmax(told->countdown_s, -1) ||
	       status->consoles != told->consoles || status->in_control != told->in_control ||
	       strcmp(status->trouble, told->trouble) != 0;
}

static void tell_status(const struct server *server, struct peer *peer)
{
	peer->told = status_for(server, peer);
	peer->told_s = monotonic_s();
	channel_send(&peer->channel, status_to_json(&peer->told));
}

/* A console that has fallen behind is skipped, and gets the present when it reads again. */
static void keep_told(struct server *server, struct peer *peer)
{
	const struct status status = status_for(server, peer);
	const double due_s = peer->told_s + SHORTEST_BETWEEN_STATUSES_S - monotonic_s();
	const bool roll_call =
	    isfinite(server->mission.fold.rules.unattended_s) && due_s < -ROLL_CALL_S;

	if (peer->role == ROLE_SCRIPT)
		return;
	if (channel_is_caught_up(&peer->channel))
		peer->caught_up_s = monotonic_s();
	if (peer->channel.out.length > 0 || !(roll_call || is_news(&status, &peer->told)))
		return;
	if (due_s <= 0)
		tell_status(server, peer);
	else
		server->wake_within_s = fmin(server->wake_within_s, due_s);
}

void service_give_control(struct server *server, struct peer *peer)
{
	struct record record = mission_record(&server->mission, RECORD_CONTROL);

	if (server->peers.controller == peer)
		return;
	server->peers.lender = peer && peer->role == ROLE_SCRIPT ? server->peers.controller : NULL;
	server->peers.controller = peer;
	STRING_COPY(record.who, peer ? peer->user : "");
	mission_log(&server->mission, &record);
}

static void greet(struct server *server, struct peer *peer, const json_t *message)
{
	const char *word = json_string_value(json_object_get(message, "hello"));
	const int role = word ? words_find(role_names, word) : -1;

	if (role < 0) {
		peer->channel.broken = true;
		return;
	}
	peer->greeted = true;
	peer->role = (enum role)role;
	if (peer->role == ROLE_OPERATOR && !server->peers.controller)
		service_give_control(server, peer);
	server_flush(server);
	tell_status(server, peer);
}

/* A script acts for whoever has control, if that is its own user or nobody. */
static bool may_use(struct call *call, enum verb_id verb)
{
	const struct peer *peer = call->peer, *controller = call->server->peers.controller;

	if (verb == VERB_take || verb == VERB_note || peer == controller)
		return true;
	if (peer->role == ROLE_SCRIPT && (!controller || controller->uid == peer->uid ||
	                                  (verb == VERB_stop && user_is_owner(peer->uid))))
		return true;
	if (controller)
		return FAIL(&call->answer, "%s has control; take it first%s", controller->user,
		            peer->role == ROLE_SCRIPT ? ", with --take" : "");
	return FAIL(&call->answer, "you are watching; take control first");
}

static bool read_words(const json_t *message, const char *words[ANY_WORDS + 2])
{
	const json_t *array = json_object_get(message, "words");
	const size_t count = json_array_size(array);

	for (size_t i = 0; i < count && i <= ANY_WORDS; i++)
		if (!(words[i] = json_string_value(json_array_get(array, i))))
			return false;
	return count > 0 && count <= ANY_WORDS + 1;
}

/* Returns false if the command must wait: a script need not know when planning is over. */
static bool carry_out(struct server *server, struct peer *peer, const json_t *message)
{
	const char *words[ANY_WORDS + 2] = {0};
	struct call call = {
	    .server = server, .mission = &server->mission, .peer = peer, .words = words + 1};
	struct reply reply = {0};
	enum verb_id verb;

	if (!read_words(message, words)) {
		reply.ok = MISUSE(&call, "a command is a list of 1 to %d words", ANY_WORDS + 1);
	} else if (!verb_find(words, &verb, &call.answer)) {
		call.wrong_usage = true;
	} else if (peer->role == ROLE_SCRIPT && verb <= VERB_touch && !server->mission.troubled &&
	           server->mission.fold.stage == STAGE_PLANNING) {
		return false;
	} else {
		reply.ok = may_use(&call, verb) && handlers[verb](&call);
	}
	reply.wrong_usage = call.wrong_usage;
	STRING_COPY(reply.message, call.answer.message);

	/* So that whoever reads the journal on this reply finds what follows from the command. */
	if (!server->stopping)
		steering_settle(server);
	server_flush(server);
	tell_status(server, peer);
	channel_send(&peer->channel, reply_to_json(&reply));
	return true;
}

bool service_is_listening_to(const struct peer *peer)
{
	return !peer->deferred && peer->channel.out.length == 0;
}

static void serve(struct server *server, struct peer *peer)
{
	channel_flush(&peer->channel);
	if (peer->deferred && channel_is_abandoned(&peer->channel)) {
		peer->channel.broken = true;
		return;
	}
	if (service_is_listening_to(peer))
		peer->deferred = channel_receive(&peer->channel);
	if (!peer->deferred)
		return;
	if (!peer->greeted)
		greet(server, peer, peer->deferred);
	else if (!carry_out(server, peer, peer->deferred))
		return;
	json_decref(peer->deferred);
	peer->deferred = NULL;
	if (service_is_listening_to(peer) && channel_has_message(&peer->channel))
		server->wake_within_s = 0;
}

void service_peers(struct server *server)
{
	struct peers *peers = &server->peers;

	for (int i = 0; i < peers->count && !server->stopping;) {
		struct peer *peer = peers->items[i];

		serve(server, peer);
		if (!peer->channel.broken) {
			i++;
			continue;
		}
		/* A countdown that this console stopped must not stay stopped with nobody there. */
		if (peer == peers->controller && peer->role != ROLE_SCRIPT)
			server->vigil.touched = false;
		if (peer == peers->controller)
			service_give_control(server, peers->lender);
		peers_remove(peers, i);
	}
}

void service_tell_consoles(struct server *server)
{
	for (int i = 0; i < server->peers.count; i++) {
		struct peer *peer = server->peers.items[i];

		if (server->stopping)
			peer->told_s = 0;
		keep_told(server, peer);
	}
}
