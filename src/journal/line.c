#include "shoal/journal/line.h"

#include "shoal/base/units.h"
#include "shoal/base/words.h"
#include "shoal/journal/codec.h"

#include <math.h>
#include <string.h>
#include <time.h>
#include <zlib.h>

#define SEAL_FORMAT ",\"crc\":\"%08x\"}\n"
#define LATEST_H 1e9

enum {
	SEAL_LENGTH = sizeof ",\"crc\":\"01234567\"}\n" - 1,
	WHOLE_SECONDS_LENGTH = sizeof "2000-01-01T00:00:00" - 1,
	EXACT_DIGITS = 17,
};

static uint32_t continue_checksum(uint32_t checksum, const char *bytes, size_t length)
{
	return (uint32_t)crc32_z(checksum, (const Bytef *)bytes, length);
}

void line_seal(struct text *lines, size_t start, uint32_t *checksum)
{
	*checksum = continue_checksum(*checksum, lines->bytes + start, lines->length - start);
	text_printf(lines, SEAL_FORMAT, *checksum);
}

static int add_json(const char *bytes, size_t length, void *lines)
{
	text_add(lines, bytes, length);
	return 0;
}

void line_write(struct text *lines, uint32_t *checksum, const struct record *record,
                const struct scenario *scenario)
{
	const size_t start = lines->length;
	const long long unix_ms = llround(record->unix_s * 1000), whole_s = unix_ms / 1000;
	/* Scores are only read by people; all that the fold computes with is exact. */
	const int digits = record->type == RECORD_PROPOSAL ? SCORE_DIGITS : EXACT_DIGITS;
	json_t *json = record_to_json(record, scenario);

	text_printf(
	    lines, "{\"seq\":%lld,\"type\":\"%s\",\"time_h\":%s,\"epoch\":%d,\"utc\":\"%.*s.%03lldZ\"",
	    record->seq, record_type_names[record->type], format_exact(record->time_h).text,
	    record->epoch, WHOLE_SECONDS_LENGTH, format_utc((double)whole_s).text, unix_ms % 1000);
	if (json_object_size(json) > 0) {
		text_add_string(lines, ",");
		json_dump_callback(json, add_json, lines,
		                   JSON_COMPACT | JSON_EMBED | JSON_REAL_PRECISION(digits));
	}
	json_decref(json);
	line_seal(lines, start, checksum);
}

bool line_ends_with(struct line line, uint32_t checksum)
{
	char seal[SEAL_LENGTH + 1];

	snprintf(seal, sizeof seal, SEAL_FORMAT, checksum);
	return line.length > SEAL_LENGTH &&
	       memcmp(line.bytes + line.length - SEAL_LENGTH, seal, SEAL_LENGTH) == 0;
}

bool line_follows(struct line line, uint32_t *checksum)
{
	if (line.length <= SEAL_LENGTH)
		return false;

	const uint32_t next = continue_checksum(*checksum, line.bytes, line.length - SEAL_LENGTH);
	if (!line_ends_with(line, next))
		return false;
	*checksum = next;
	return true;
}

/* Takes `before`, and then the text up to the next comma or quote. */
static bool take_value(struct line *rest, const char *before, struct label *value)
{
	size_t at = strlen(before), length = 0;

	if (rest->length < at || memcmp(rest->bytes, before, at) != 0)
		return false;
	for (; at < rest->length && rest->bytes[at] != ',' && rest->bytes[at] != '"'; at++) {
		if (length + 1 == sizeof value->text)
			return false;
		value->text[length++] = rest->bytes[at];
	}
	value->text[length] = '\0';
	*rest = (struct line){rest->bytes + at, rest->length - at};
	return true;
}

bool line_read_envelope(struct line line, struct envelope *envelope, struct error *error)
{
	struct label seq, type, time_h, epoch;
	long long epoch_number;

	if (!take_value(&line, "{\"seq\":", &seq) || !take_value(&line, ",\"type\":\"", &type) ||
	    !take_value(&line, "\",\"time_h\":", &time_h) ||
	    !take_value(&line, ",\"epoch\":", &epoch) || !parse_integer(seq.text, &envelope->seq) ||
	    !parse_integer(epoch.text, &epoch_number) || !parse_number(time_h.text, &envelope->time_h))
		return FAIL(error, "it does not begin with seq, type, time_h and epoch");
	if (epoch_number < 0 || epoch_number >= INT32_MAX || envelope->time_h < 0 ||
	    envelope->time_h > LATEST_H)
		return FAIL(error, "its time or its epoch cannot be");

	const int known = words_find(record_type_names, type.text);
	if (known < 0)
		return FAIL(error, "its type \"%s\" is unknown", type.text);
	envelope->type = (enum record_type)known;
	envelope->epoch = (int)epoch_number;
	return true;
}

static bool read_utc(const json_t *json, double *unix_s, struct error *error)
{
	const char *utc = json_string_value(json_object_get(json, "utc"));
	struct tm parts = {0};
	const char *rest = utc ? strptime(utc, "%Y-%m-%dT%H:%M:%S.", &parts) : NULL;

	if (!rest || strspn(rest, "0123456789") != 3)
		return FAIL(error, "\"utc\" is not a time");
	*unix_s = ((double)timegm(&parts) * 1000 + (double)strtol(rest, NULL, 10)) / 1000;
	return true;
}

bool line_read(struct line line, const struct scenario *scenario, struct record *record,
               struct error *error)
{
	struct envelope envelope;
	json_error_t syntax;

	*record = (struct record){.type = RECORD_NOTE};
	if (!line_read_envelope(line, &envelope, error))
		return false;
	json_t *json = json_loadb(line.bytes, line.length, 0, &syntax);
	if (!json)
		return FAIL(error, "it is not JSON: %s", syntax.text);

	record->type = envelope.type;
	record->seq = envelope.seq;
	record->time_h = envelope.time_h;
	record->epoch = envelope.epoch;
	const bool valid =
	    read_utc(json, &record->unix_s, error) && record_from_json(record, json, scenario, error);
	json_decref(json);
	return valid;
}
