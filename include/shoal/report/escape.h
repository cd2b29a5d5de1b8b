#ifndef SHOAL_REPORT_ESCAPE_H
#define SHOAL_REPORT_ESCAPE_H

#include "shoal/base/text.h"

/* Users' text, kept as text in other languages. */

/* For an element or a quoted attribute of XML or HTML. What XML forbids is spelt out. */
void write_markup_text(FILE *stream, const char *text);

/* <tag>text</tag> */
void write_element(FILE *stream, const char *tag, const char *text);

/* A JSON string with its quotes, in which no terminal finds a control. The caller frees it. */
char *json_quoted(const char *text);

#endif
