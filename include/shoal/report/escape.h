#ifndef SHOAL_REPORT_ESCAPE_H
#define SHOAL_REPORT_ESCAPE_H

#include "shoal/base/text.h"

/* Users' text, kept as text in other languages. */

/* Prints XML or HTML. Every %s is text, fit for an element or a quoted attribute, with what XML
 * forbids spelt out. It also knows %d, %%, and %f and %g with a precision of one digit. */
void markup(FILE *stream, const char *format, ...) PRINTF_LIKE(2, 3);

/* A JSON string with its quotes, in which no terminal finds a control. The caller frees it. */
char *json_quoted(const char *text);

#endif
