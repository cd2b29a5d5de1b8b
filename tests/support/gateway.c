#include "support/gateway.h"

#include "shoal/base/memory.h"

#include <stdarg.h>
#include <string.h>

static void close_dialogue(struct live *live)
{
	dialogue_free((struct dialogue *)live);
	free(live);
}

struct dialogue *gateway_open(struct shore *shore)
{
	static const struct live_ops ops = {dialogue_listen, NULL, dialogue_transmit, close_dialogue};
	const struct link_start start = shore_start(shore);
	struct dialogue *dialogue = NEW(struct dialogue);
	struct error error;

	shore_close_link(shore);
	if (!dialogue_init(dialogue, &ops, &start, &error))
		abort();
	shore->link = &dialogue->live.link;
	dialogue_begin(dialogue);
	shore_pass(shore, 0);
	return dialogue;
}

void gateway_say(struct shore *shore, const char *format, ...)
{
	char line[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof line, format, arguments);
	va_end(arguments);
	for (char *quote = line; (quote = strchr(quote, '\''));)
		*quote = '"';
	dialogue_hear((struct dialogue *)shore->link, line, strlen(line));
	dialogue_hear((struct dialogue *)shore->link, "\n", 1);
	shore_pass(shore, 0);
}

static const struct text *written(const struct shore *shore)
{
	return &((const struct dialogue *)shore->link)->out;
}

int gateway_orders(const struct shore *shore)
{
	int count = 0;

	for (const char *at = written(shore)->bytes; (at = strstr(at, "\"type\":\"order\"")); at++)
		count++;
	return count;
}

const char *gateway_latest(const struct shore *shore)
{
	const struct text *out = written(shore);
	const char *newline = memrchr(out->bytes, '\n', out->length - 1);

	return newline ? newline + 1 : out->bytes;
}

void gateway_launch(struct shore *shore, const char *hello_fields)
{
	shore_init(shore, LINK_LINES);
	shore->scenario->link.silence_s = 4000;
	gateway_open(shore);
	gateway_say(shore, "{'type':'hello','version':1%s}", hello_fields);
	gateway_say(shore, "{'type':'status','vehicle':'auv1','at':'pier'}");
	gateway_say(shore, "{'type':'status','vehicle':'auv2','at':'pier'}");
}
