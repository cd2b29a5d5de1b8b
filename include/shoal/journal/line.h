#ifndef SHOAL_JOURNAL_LINE_H
#define SHOAL_JOURNAL_LINE_H

#include "shoal/journal/record.h"

/* A record as a line of the file. Every line begins with the same keys and ends with its checksum,
 * so that a journal can be checked and indexed without parsing JSON:
 *
 *   {"seq":7,"type":"note","time_h":1.5,"epoch":3,"utc":"...",...,"crc":"89abcdef"}
 *
 * The checksum is the CRC-32 of the bytes before `,"crc"`, begun from that of the line before. */

enum {
	LONGEST_LINE = 32 << 20,
	SCORE_DIGITS = 12,
};

/* A line's bytes, with its newline. */
struct line {
	const char *bytes;
	size_t length;
};

struct envelope {
	long long seq;
	enum record_type type;
	double time_h;
	int epoch;
};

/* Adds the line to `lines`, and moves the checksum on. */
void line_write(struct text *lines, uint32_t *checksum, const struct record *record,
                const struct scenario *scenario);

/* Ends a line that was begun at `start`. */
void line_seal(struct text *lines, size_t start, uint32_t *checksum);

/* Whether the line follows `*checksum`; if so, moves that on. */
bool line_follows(struct line line, uint32_t *checksum);

/* Whether the line says that this is its checksum. */
bool line_ends_with(struct line line, uint32_t checksum);

bool line_read_envelope(struct line line, struct envelope *envelope, struct error *error);
bool line_read(struct line line, const struct scenario *scenario, struct record *record,
               struct error *error);

#endif
