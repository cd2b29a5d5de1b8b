#ifndef SHOAL_CONSOLE_KEYBOARD_H
#define SHOAL_CONSOLE_KEYBOARD_H

#include "shoal/console/action.h"

/* The screen's input: bytes and escape sequences, turned into keys. */

enum {
	STATUS_ANSWER_KEY = F12_KEY + 1 /* no key, but the terminal's answer to STATUS_QUESTION */
};

#define STATUS_QUESTION "\033[5n"

void keyboard_open(void);
key_code keyboard_read(void);

#endif
