#ifndef SHOAL_BASE_UNITS_H
#define SHOAL_BASE_UNITS_H

#include <stdbool.h>

/* Inside the program, time is in hours, distance in km and data in kB of 1000 bytes. */
#define SECONDS_PER_H 3600.0
#define BITS_PER_KBYTE 8000.0
#define KMH_PER_MPS 3.6
#define KBYTES_PER_H_PER_BPS 0.45

/* Returned by value, so that `format_span(h).text` can stand in an argument list. */
struct label {
	char text[40];
};

struct label format_span(double hours);         /* 45s, 2h31, 12d 4h, never */
struct label format_mission_time(double hours); /* day 4 03:12; the first day is day 1 */
struct label format_utc(double unix_s);         /* 2026-03-01T12:00:00Z */
struct label format_size(double kbytes);        /* 12 kB, 1.62 MB */
struct label format_exact(double value);        /* the fewest digits that read back the same */

/* Each takes the whole string or nothing, and only finite values. */
bool parse_number(const char *string, double *value);
bool parse_integer(const char *string, long long *value);

/* Hours from "36", "36h", "90m", "45s", "2d", "1d12h", "2h30" or "2:30". A bare number is counted
 * in `bare_unit_h`. */
bool parse_span(const char *string, double bare_unit_h, double *hours);

/* As above in hours, or "day 4 03:12". */
bool parse_mission_time(const char *string, double *hours);

#endif
