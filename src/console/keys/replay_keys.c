/* The keys that move about in a recording, and fork it. */

#include "shoal/console/deciding.h"
#include "shoal/console/keys.h"
#include "shoal/console/playback.h"
#include "shoal/mission/fork.h"
#include "shoal/mission/launch.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static void go_to(struct console *console, const struct prompt *prompt)
{
	struct moment moment;
	struct error error;

	if (!*prompt->text)
		return;
	if (!moment_parse(prompt->text, &moment, &error))
		console_say(console, STYLE_WARNING, "%s", error.message);
	else if (!playback_go_to(&console->feed, moment))
		console_say(console, STYLE_WARNING, "%s is outside the recording", prompt->text);
	deciding_update(console, true);
}

static void start_fork(struct console *console, const struct prompt *prompt)
{
	struct feed fork;
	struct error error;

	if (!*prompt->text)
		return;
	if (!fork_journal(console->feed.journal, prompt->number, prompt->text, &error) ||
	    !launch_mission(prompt->text, 0, &error) ||
	    !feed_attach(&fork, prompt->text, ROLE_OPERATOR, &error)) {
		console_say(console, STYLE_WARNING, "%s", error.message);
		return;
	}
	feed_close(&console->feed);
	console->feed = fork;
	console_start_afresh(console);
	deciding_update(console, true);
	if (*error.message)
		console_say(console, STYLE_WARNING, "%s", error.message);
}

/* Suggests a name beside the parent's that is not taken. */
static void ask_to_fork(struct console *console)
{
	const char *journal = console->feed.journal, *dot = strrchr(journal, '.');
	const int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - journal) : strlen(journal));
	const int epoch = console->choice.proposal.epoch;
	char path[PATH_SIZE];

	if (console->choice.stage == CHOICE_NONE) {
		console_say(console, STYLE_PLAIN, "There is no decision to fork from yet");
		return;
	}
	console->feed.playing = false;
	STRING_FORMAT(path, "%.*s-fork%d.jsonl", stem, journal, epoch);
	for (int copy = 2; access(path, F_OK) == 0; copy++)
		STRING_FORMAT(path, "%.*s-fork%d-%d.jsonl", stem, journal, epoch, copy);

	struct prompt *prompt = console_ask(console, start_fork, "Fork decision %d into: ", epoch);
	prompt->number = epoch;
	prompt_set_text(prompt, path);
}

static void change_speed(struct feed *feed, bool faster)
{
	const double speed = keys_next_speed(feed->speed, faster);
	const double whole_in_a_second = recording_extent(feed->recording)->end_h * SECONDS_PER_H;

	if (isfinite(speed))
		feed->speed = speed;
	else if (feed->speed < whole_in_a_second)
		feed->speed *= 10;
}

static void jump(struct console *console, enum direction direction, bool overrides_only)
{
	if (!playback_jump(&console->feed, direction, overrides_only))
		console_say(console, STYLE_PLAIN, "No %s override%s",
		            direction == FORWARD ? "later" : "earlier", overrides_only ? "" : " or alarm");
}

void replay_keys_act(struct console *console, enum action action)
{
	struct feed *feed = &console->feed;

	switch (action) {
	case ACTION_QUIT:
		console->ending = ENDING_LEFT;
		break;
	case ACTION_PAUSE:
		playback_play(feed, !feed->playing);
		break;
	case ACTION_REVERSE:
		feed->backward = !feed->backward;
		playback_play(feed, true);
		break;
	case ACTION_FASTER:
	case ACTION_SLOWER:
		change_speed(feed, action == ACTION_FASTER);
		break;
	case ACTION_STEP:
	case ACTION_STEP_BACK:
		if (!playback_step(feed, action == ACTION_STEP ? FORWARD : BACKWARD))
			console_say(console, STYLE_PLAIN, "No %s decision",
			            action == ACTION_STEP ? "later" : "earlier");
		break;
	case ACTION_NEXT_MARK:
	case ACTION_NEXT_OVERRIDE:
		jump(console, FORWARD, action == ACTION_NEXT_OVERRIDE);
		break;
	case ACTION_PREVIOUS_MARK:
	case ACTION_PREVIOUS_OVERRIDE:
		jump(console, BACKWARD, action == ACTION_PREVIOUS_OVERRIDE);
		break;
	case ACTION_START:
		playback_go_to(feed, (struct moment){.kind = MOMENT_START});
		feed->backward = false;
		break;
	case ACTION_END:
		playback_go_to_end(feed);
		break;
	case ACTION_GO_TO:
		feed->playing = false;
		console_ask(console, go_to, "Go to (36h, day 4 03:12, #137): ");
		break;
	case ACTION_FORK:
		ask_to_fork(console);
		return;
	default:
		return;
	}
	deciding_update(console, true);
}
