#ifndef SHOAL_CONSOLE_SIGNALS_H
#define SHOAL_CONSOLE_SIGNALS_H

/* The signals that matter while the screen is open. */

/* Call it while the terminal is still as the shell left it. A crash puts that state back, and
 * writes `farewell` to the terminal. */
void signals_catch(const char *farewell);
void signals_release(void);

/* Is readable while signals_next() has something. */
int signals_descriptor(void);

/* The number of a signal that has come, or 0. */
int signals_next(void);

/* Stops the process as Ctrl-Z does, and returns when it is continued. */
void signals_suspend(void);

#endif
