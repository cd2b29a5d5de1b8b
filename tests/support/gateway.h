#ifndef TESTS_SUPPORT_GATEWAY_H
#define TESTS_SUPPORT_GATEWAY_H

#include "shoal/link/lines/dialogue.h"
#include "support/shore.h"

/* A lines link with no process: the test is the bridge. */
struct dialogue *gateway_open(struct shore *shore);

/* Says one line and folds the result. Each ' stands for a ". */
void gateway_say(struct shore *shore, const char *format, ...) PRINTF_LIKE(2, 3);

/* How many orders have been written since the dialogue began. */
int gateway_orders(const struct shore *shore);

/* The line that was written last. */
const char *gateway_latest(const struct shore *shore);

/* A fresh shore whose bridge has said hello with these extra fields, and placed both vehicles. */
void gateway_launch(struct shore *shore, const char *hello_fields);

#endif
