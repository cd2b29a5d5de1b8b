#include "shoal/link/moos/board.h"

#include "shoal/base/units.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FARTHEST_M 1e10
#define ERROR_GAP_S 5.0 /* of the vehicle's time */

static double within(double value, double least, double most)
{
	return value >= least && value <= most ? value : NAN;
}

static struct grid_point point_in(struct slice text)
{
	const struct grid_point point = {within(moos_number(text, "x"), -FARTHEST_M, FARTHEST_M),
	                                 within(moos_number(text, "y"), -FARTHEST_M, FARTHEST_M)};

	return isnan(point.x_m + point.y_m) ? (struct grid_point){NAN, NAN} : point;
}

static void reject(struct board *board, const struct moos_settings *settings, const char *lack,
                   struct slice text)
{
	char sample[80];

	SLICE_COPY(sample, text);
	board->rejected += board->rejected < INT_MAX;
	STRING_FORMAT(board->rejection, "%s: %s has no usable %s: %s", settings->vehicle,
	              settings->names.report_var, lack, sample);
}

/* Only a _LOCAL variable is sure to be free of other vehicles' reports. */
static bool is_of_another_vehicle(const struct board *board, const struct moos_settings *settings,
                                  struct slice text)
{
	struct slice value;
	char name[NAME_SIZE];

	if (strstr(settings->names.report_var, "_LOCAL") || !moos_field(text, "name", &value))
		return false;
	SLICE_COPY(name, value);
	return strcasecmp(name, settings->vehicle) != 0 && strcasecmp(name, board->community) != 0;
}

static void take_report(struct board *board, const struct moos_settings *settings,
                        struct slice text, struct postmark mark, double now_s)
{
	const bool planar = settings->frame == FRAME_PLANAR;
	const struct grid_point point = point_in(text);
	const double battery = moos_number(text, settings->names.battery_field);
	struct node_report report = {
	    .mark = mark,
	    .heard_s = now_s,
	    .point = point,
	    .position = {planar ? point.x_m / 1000 : within(moos_number(text, "lon"), -360, 360),
	                 planar ? point.y_m / 1000 : within(moos_number(text, "lat"), -90, 90),
	                 within(moos_number(text, "dep"), -1e5, 1e5)},
	    .battery_pct = within(battery, 0, 110),
	    .storage_kbytes = within(moos_number(text, settings->names.storage_field), 0, 1e15),
	};
	struct slice mode = {0};

	if (is_of_another_vehicle(board, settings, text))
		return;
	/* The first may have lain in the MOOSDB since its reporter died. */
	board->reports += board->reports < INT_MAX;
	if (board->reports == 1 && !(mark.time >= board->welcome_time))
		return;
	if (isnan(point.x_m) || isnan(report.position.east + report.position.north)) {
		reject(board, settings, isnan(point.x_m) ? "X and Y" : "LAT and LON", text);
		return;
	}
	moos_field(text, "mode", &mode);
	SLICE_COPY(report.mode, mode);
	report.battery_unusable = !isnan(battery) && isnan(report.battery_pct);
	board->report = report;
}

/* "points=X,Y # ..." */
static struct grid_point leg_point(struct slice text)
{
	char leg[NAME_SIZE], *comma, *end;

	SLICE_COPY(leg, text);
	if (strncmp(leg, "points=", strlen("points=")) == 0) {
		const double x_m = strtod(leg + strlen("points="), &comma);
		const double y_m = strtod(comma + (*comma == ','), &end);

		if (*comma == ',' && *end == ' ')
			return (struct grid_point){x_m, y_m};
	}
	return (struct grid_point){NAN, NAN};
}

/* "bhv=leg,var=LEG_UPDATE,time=29.45,result=success,val=...", where val runs to the end */
static void take_verdict(struct board *board, const struct moos_settings *settings,
                         struct slice text, struct postmark mark)
{
	struct slice var, result, leg;

	if (!moos_field(text, "var", &var) || !slice_is(var, settings->names.leg_var) ||
	    !moos_field(text, "result", &result) || !moos_field(text, "val", &leg))
		return;
	leg.length = text.bytes + text.length - leg.bytes;
	board->verdict.mark = mark;
	SLICE_COPY(board->verdict.result, result);
	SLICE_COPY(board->verdict.leg, leg);
}

static void take_error(struct error_run *run, const struct moos_message *mail)
{
	if (run->count == 0 || !(fabs(mail->time - run->last_time) <= ERROR_GAP_S)) {
		*run = (struct error_run){.first_time = mail->time};
		SLICE_COPY(run->text, mail->string);
	}
	run->last_time = mail->time;
	run->count += run->count < INT_MAX;
}

static struct flag flag_of(const struct moos_message *mail, struct postmark mark)
{
	char word[8];

	SLICE_COPY(word, mail->string);
	return (struct flag){mark, mail->data == MOOS_DOUBLE ? mail->value != 0
	                                                     : strcasecmp(word, "true") == 0};
}

void board_take(struct board *board, const struct moos_settings *settings,
                const struct moos_message *mail, double now_s)
{
	const struct moos_names *names = &settings->names;
	const struct postmark mark = {++board->serial, mail->time,
	                              slice_is(mail->source, names->client)};

	if (slice_is(mail->key, names->report_var))
		take_report(board, settings, mail->string, mark, now_s);
	else if (slice_is(mail->key, names->result_var))
		take_verdict(board, settings, mail->string, mark);
	else if (slice_is(mail->key, names->arrived_var))
		board->arrived = (struct point_mail){mark, point_in(mail->string)};
	else if (slice_is(mail->key, names->leg_var))
		board->leg = (struct point_mail){mark, leg_point(mail->string)};
	else if (slice_is(mail->key, names->go_var))
		board->go = flag_of(mail, mark);
	else if (slice_is(mail->key, names->return_var))
		board->homing = flag_of(mail, mark);
	else if (slice_is(mail->key, names->override_var))
		board->parked = flag_of(mail, mark);
	else if (slice_is(mail->key, BEHAVIOUR_ERROR_VAR))
		take_error(&board->errors, mail);
}
