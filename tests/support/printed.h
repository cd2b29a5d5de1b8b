#ifndef TESTS_SUPPORT_PRINTED_H
#define TESTS_SUPPORT_PRINTED_H

#include "support/process.h"

#include <jansson.h>

/* Checks on what a command prints. Each fails the test itself. */

/* The standard output of a run that succeeded in silence. They free the outcome. */
struct text printed_text(struct outcome outcome);
json_t *printed_json(struct outcome outcome);
void assert_refused(struct outcome outcome, int status, const char *message);

/* Parses XML. Gives each tag as <name>, without its attributes, and the text between them. */
struct text xml_outline(const struct text *xml);

int count_occurrences(const char *text, const char *part);

#endif
