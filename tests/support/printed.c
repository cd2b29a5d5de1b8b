#include "support/printed.h"

#include "support/suite.h"

#include <expat.h>

struct text printed_text(struct outcome outcome)
{
	ck_assert_msg(outcome.status == 0 && outcome.err.length == 0, "status %d: %.2000s",
	              outcome.status, outcome.err.bytes);
	text_free(&outcome.err);
	return outcome.out;
}

json_t *printed_json(struct outcome outcome)
{
	struct text text = printed_text(outcome);
	json_error_t error;
	json_t *json = json_loads(text.bytes, JSON_REJECT_DUPLICATES, &error);

	ck_assert_msg(json, "line %d: %s", error.line, error.text);
	text_free(&text);
	return json;
}

void assert_refused(struct outcome outcome, int status, const char *message)
{
	ck_assert_str_has(outcome.err.bytes, message);
	ck_assert_int_eq(outcome.status, status);
	ck_assert_str_eq(outcome.out.bytes, "");
	outcome_free(&outcome);
}

static void take_start(void *outline, const char *name, const char **attributes)
{
	(void)attributes;
	text_printf(outline, "<%s>", name);
}

/* A '<' in the text becomes '‹', so that it is never taken for a tag. */
static void take_text(void *outline, const char *bytes, int length)
{
	for (int i = 0; i < length; i++) {
		if (bytes[i] == '<')
			text_add_string(outline, "‹");
		else
			text_add(outline, &bytes[i], 1);
	}
}

struct text xml_outline(const struct text *xml)
{
	XML_Parser parser = XML_ParserCreate(NULL);
	struct text outline = {0};

	XML_SetUserData(parser, &outline);
	XML_SetStartElementHandler(parser, take_start);
	XML_SetCharacterDataHandler(parser, take_text);
	if (XML_Parse(parser, xml->bytes, (int)xml->length, true) != XML_STATUS_OK)
		ck_abort_msg("line %lu: %s", XML_GetCurrentLineNumber(parser),
		             XML_ErrorString(XML_GetErrorCode(parser)));
	XML_ParserFree(parser);
	return outline;
}

int count_occurrences(const char *text, const char *part)
{
	int count = 0;

	for (; (text = strstr(text, part)); text++)
		count++;
	return count;
}
