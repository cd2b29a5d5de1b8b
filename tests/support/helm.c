#include "support/helm.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"

#include <math.h>
#include <string.h>

#define TIMEOUT_S 5
#define OK_SKEW_S 60
#define CAPTURE_M 5
#define REPORT_EVERY_S 0.5

void helm_init(struct helm *helm, double warp, double clock_error_s)
{
	*helm = (struct helm){
	    .warp = warp,
	    .time = (unix_time_s() + clock_error_s) * warp,
	    .leg = {NAN, NAN},
	    .home = {NAN, NAN},
	    .patience_s = INFINITY,
	    .battery_pct = NAN,
	};
}

void helm_disconnect(struct helm *helm)
{
	text_free(&helm->in);
	text_free(&helm->out);
	helm->greeted = false;
	helm->client[0] = '\0';
	helm->silent_s = 0;
	for (int i = 0; i < helm->variable_count; i++)
		helm->variables[i].subscribed = false;
}

void helm_restart_db(struct helm *helm)
{
	helm_disconnect(helm);
	helm->variable_count = 0;
}

static struct variable *variable_of(struct helm *helm, struct slice key)
{
	for (int i = 0; i < helm->variable_count; i++)
		if (slice_is(key, helm->variables[i].key))
			return &helm->variables[i];
	if (helm->variable_count == COUNT_OF(helm->variables))
		abort();

	struct variable *variable = &helm->variables[helm->variable_count++];
	*variable = (struct variable){0};
	SLICE_COPY(variable->key, key);
	return variable;
}

static void deliver(struct helm *helm, struct variable *variable)
{
	struct moos_message mail =
	    moos_message_new(MOOS_NOTIFY, variable->data, variable->key, variable->time);

	if (!variable->subscribed || !variable->data ||
	    (variable->interval > 0 && helm->time - variable->delivered_time < variable->interval))
		return;
	variable->delivered_time = helm->time;
	mail.source = slice_of(variable->source);
	mail.string = slice_of(variable->text);
	moos_packet_write(&helm->out, &mail, 1);
}

static struct grid_point read_leg(const char *text, double *speed_mps)
{
	char *end;
	const double x_m = strtod(text + strlen("points="), &end), y_m = strtod(end + 1, &end);

	*speed_mps = strtod(end + strlen(" # speed="), NULL);
	return (struct grid_point){x_m, y_m};
}

static void obey(struct helm *helm, const char *key, const char *text)
{
	const bool yes = strcmp(text, "true") == 0;

	if (strcmp(key, "MOOS_MANUAL_OVERRIDE") == 0)
		helm->engaged = !yes;
	else if (strcmp(key, "GOTO") == 0)
		helm->go = yes;
	else if (strcmp(key, "RETURN") == 0)
		helm->homing = yes;
	else if (strcmp(key, "LEG_UPDATE") == 0)
		STRING_COPY(helm->update, text);
	else if (strcmp(key, "HOME_UPDATE") == 0)
		helm->home = read_leg(text, &helm->speed_mps);
	else if (strcmp(key, "DEPTH_UPDATE") == 0)
		helm->depth_m = moos_number(slice_of(text), "depth");
	else if (strcmp(key, "PATIENCE_UPDATE") == 0)
		helm->patience_s = moos_number(slice_of(text), "duration");
	else if (strcmp(key, "SHOAL_ALIVE") == 0)
		helm->waited_s = 0;
}

static void write_variable(struct helm *helm, const struct moos_message *mail)
{
	struct variable *variable = variable_of(helm, mail->key);

	if (variable->data && variable->data != mail->data) {
		helm->dropped_mail++;
		return;
	}
	variable->data = mail->data;
	variable->time = mail->time;
	SLICE_COPY(variable->source, mail->source);
	SLICE_COPY(variable->text, mail->string);
	deliver(helm, variable);
	if (fabs(mail->time - helm->time) > OK_SKEW_S)
		helm->dropped_mail++;
	else
		obey(helm, variable->key, variable->text);
}

void helm_post(struct helm *helm, const char *key, const char *text)
{
	struct moos_message mail = moos_message_new(MOOS_NOTIFY, MOOS_STRING, key, helm->time);

	mail.source = slice_of("pHelmIvP");
	mail.string = slice_of(text);
	write_variable(helm, &mail);
}

static bool welcome(struct helm *helm, const struct moos_message *hello)
{
	struct moos_message answer = moos_message_new(MOOS_WELCOME, MOOS_DOUBLE, "", helm->time);
	const bool refused = helm->hellos_to_refuse > 0;

	if (hello->type != MOOS_HELLO || !slice_is(hello->key, "asynchronous"))
		return false;
	if (refused) {
		helm->hellos_to_refuse--;
		answer.type = MOOS_REFUSAL;
		answer.string = slice_of("that name is in use");
	} else {
		SLICE_COPY(helm->client, hello->string);
	}
	moos_packet_write(&helm->out, &answer, 1);
	return !refused;
}

static void take_message(struct helm *helm, struct moos_message message, bool leads)
{
	if (message.type == MOOS_TIMING && leads) {
		helm->beats++;
		message.value = helm->time;
		moos_packet_write(&helm->out, &message, 1);
	} else if (message.type == MOOS_REGISTER && slice_is(message.source, helm->client)) {
		struct variable *variable = variable_of(helm, message.key);

		variable->subscribed = true;
		variable->interval = message.value;
		deliver(helm, variable);
	} else if (message.type == MOOS_NOTIFY) {
		write_variable(helm, &message);
	}
}

bool helm_hear(struct helm *helm, struct slice bytes)
{
	struct moos_packet packet;
	struct moos_message message;
	struct error error;

	helm->silent_s = 0;
	text_add(&helm->in, bytes.bytes, bytes.length);
	if (!helm->greeted) {
		if (bytes.length < MOOS_GREETING_BYTES ||
		    memcmp(bytes.bytes, moos_greeting, MOOS_GREETING_BYTES) != 0)
			return false;
		text_drop_front(&helm->in, MOOS_GREETING_BYTES);
		helm->greeted = true;
	}
	while (moos_packet_open((struct slice){helm->in.bytes, helm->in.length}, &packet, &error)) {
		if (packet.length == 0 || packet.messages_left == 0)
			return packet.length == 0;
		for (bool leads = true; moos_packet_next(&packet, &message); leads = false) {
			if (*helm->client)
				take_message(helm, message, leads);
			else if (!welcome(helm, &message))
				return false;
		}
		text_drop_front(&helm->in, packet.length);
	}
	return false;
}

static void take_update(struct helm *helm)
{
	const char *result = "success";
	char text[512];

	if (helm->legs_to_reject > 0) {
		helm->legs_to_reject--;
		result = "param_error";
	} else if (strcmp(helm->update, helm->last_update) == 0) {
		result = "duplicate";
	} else {
		STRING_COPY(helm->last_update, helm->update);
		helm->leg = read_leg(helm->update, &helm->speed_mps);
	}
	STRING_FORMAT(text, "bhv=leg,var=LEG_UPDATE,time=1.5,result=%s,val=%s", result, helm->update);
	helm->update[0] = '\0';
	helm_post(helm, "IVPHELM_UPDATE_RESULT", text);
	helm_post(helm, "IVPHELM_UPDATE_RESULT",
	          "bhv=depth,var=DEPTH_UPDATE,time=1.5,result=success,val=depth=0");
}

/* Returns whether it is there. */
static bool fly_to(struct helm *helm, struct grid_point point, double seconds)
{
	const double east_m = point.x_m - helm->here.x_m, north_m = point.y_m - helm->here.y_m;
	const double left_m = hypot(east_m, north_m);
	const double step_m = fmin(helm->speed_mps * seconds, left_m - CAPTURE_M + 1);

	if (left_m > CAPTURE_M && !helm->stuck) {
		helm->here.x_m += east_m * step_m / left_m;
		helm->here.y_m += north_m * step_m / left_m;
		helm->flown_m += step_m;
	}
	return left_m <= CAPTURE_M;
}

static void steer(struct helm *helm, double seconds)
{
	char text[64];

	if (*helm->update)
		take_update(helm);
	if (helm->go && fly_to(helm, helm->leg, seconds)) {
		helm->arrivals++;
		STRING_FORMAT(text, "x=%.3f,y=%.3f", helm->here.x_m, helm->here.y_m);
		helm_post(helm, "GOTO", "false");
		helm_post(helm, "ARRIVED", text);
		helm_post(helm, "BHV_ERROR", "MissingDecVars:speed,course");
	} else if (!helm->go && helm->homing && fly_to(helm, helm->home, seconds)) {
		helm_post(helm, "RETURN", "false");
	} else if (!helm->go && !helm->homing && (helm->waited_s += seconds) > helm->patience_s) {
		helm->waited_s = 0;
		helm_post(helm, "RETURN", "true");
	}
}

static void post_report(struct helm *helm)
{
	const char *mode = helm->engaged ? "DRIVE" : "PARK";
	char text[256], rider[32] = "";

	if (!isnan(helm->battery_pct))
		STRING_FORMAT(rider, ",battery_pct=%.1f", helm->battery_pct);
	STRING_FORMAT(text,
	              "NAME=auv,ALLSTOP=MissingDecVars:speed,course,TRAJECTORY={x=9,y=9},X=%.2f,Y=%.2f,"
	              "DEP=%g,MODE=%s%s",
	              helm->here.x_m, helm->here.y_m, helm->depth_m, helm->mode ? helm->mode : mode,
	              rider);
	helm->reported_time = helm->time;
	helm_post(helm, "NODE_REPORT_LOCAL", text);
}

bool helm_pass(struct helm *helm, double real_s)
{
	helm->time += real_s * helm->warp;
	if (helm->engaged)
		steer(helm, real_s * helm->warp);
	if (helm->erring)
		helm_post(helm, "BHV_ERROR", "MissingDecVars:depth");
	if (!helm->mute && helm->time - helm->reported_time >= REPORT_EVERY_S)
		post_report(helm);
	helm->silent_s += helm->greeted ? real_s : 0;
	return helm->silent_s <= TIMEOUT_S;
}
