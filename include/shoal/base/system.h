#ifndef SHOAL_BASE_SYSTEM_H
#define SHOAL_BASE_SYSTEM_H

#include "shoal/base/text.h"

#include <sys/types.h>

double monotonic_s(void);
double unix_time_s(void);

/* The cores that this process may use. */
int core_count(void);

/* The login name, or else the number. */
void user_name(uid_t uid, char *name, size_t size);

/* Carries on after short writes and signals. Sets errno on failure. */
bool write_all(int fd, const char *bytes, size_t length);

/* Adds a whole file to `text`, and refuses one that is longer than `limit_bytes`. */
bool read_file(const char *path, size_t limit_bytes, struct text *text, struct error *error);

/* Like mkdir -p; what it creates is private. */
bool make_directories(const char *path, struct error *error);

#endif
