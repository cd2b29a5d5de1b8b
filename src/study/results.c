#include "shoal/study/results.h"

#include "shoal/base/memory.h"
#include "shoal/base/words.h"

#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* Every line begins so. It tells these files from others, and a torn line from a foreign one. */
#define LINE_START "{\"shoal_sweep\":"

enum {
	RESULTS_FORMAT = 1,
};

struct results results_expect(const char *fingerprint, int case_count)
{
	struct results results = {.case_count = case_count,
	                          .cases = NEW_ARRAY(struct result *, case_count)};

	STRING_COPY(results.fingerprint, fingerprint);
	return results;
}

void results_free(struct results *results)
{
	for (int i = 0; i < results->case_count; i++)
		free(results->cases[i]);
	free(results->cases);
	*results = (struct results){0};
}

void results_add(struct results *results, const struct result *result)
{
	if (results->cases[result->number - 1])
		return;
	results->cases[result->number - 1] = CLONE_ARRAY(result, 1);
	results->done_count++;
}

void results_format_line(const struct results *results, const struct result *result,
                         struct text *line)
{
	json_t *name = json_string(result->scenario);
	char *quoted = json_dumps(name, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);

	text_printf(line, LINE_START "%d,\"fingerprint\":\"%s\",\"case\":%d,\"cases\":%d",
	            RESULTS_FORMAT, results->fingerprint, result->number, results->case_count);
	text_printf(line, ",\"scenario\":%s", quoted ? quoted : "\"\"");
	for (enum axis axis = 0; axis < AXIS_COUNT; axis++)
		text_printf(line, axis == AXIS_POLICY ? ",\"%s\":\"%s\"" : ",\"%s\":%s",
		            axis_quantities[axis].key, axis_format(axis, result->settings[axis]).text);
	for (int measure = 0; measure < MEASURE_COUNT; measure++)
		text_printf(line, ",\"%s\":%s", measure_quantities[measure].key,
		            format_exact(result->measures[measure]).text);
	text_add_string(line, "}\n");
	free(quoted);
	json_decref(name);
}

static bool get_number(const json_t *object, const char *key, double *value, struct error *error)
{
	const json_t *member = json_object_get(object, key);

	*value = json_number_value(member);
	return json_is_number(member) || FAIL(error, "\"%s\" is missing, or is not a number", key);
}

static bool get_count(const json_t *object, const char *key, int most, int *count,
                      struct error *error)
{
	double value;

	if (!get_number(object, key, &value, error))
		return false;
	if (value < 1 || value > most || value != floor(value))
		return FAIL(error, "\"%s\" is %g; it must be a whole number from 1 to %d", key, value,
		            most);
	*count = (int)value;
	return true;
}

static bool get_text(const json_t *object, const char *key, const char **text, struct error *error)
{
	*text = json_string_value(json_object_get(object, key));
	return *text || FAIL(error, "\"%s\" is missing, or is not text", key);
}

static bool check_sweep(struct results *results, const json_t *object, struct error *error)
{
	const char *fingerprint;
	double format;
	int case_count;

	if (!get_number(object, "shoal_sweep", &format, error))
		return FAIL(error, "this is not a result of shoal sweep");
	if (format != RESULTS_FORMAT)
		return FAIL(error,
		            "this result is in format %g, and this release reads %d; use a newer one",
		            format, RESULTS_FORMAT);
	if (!get_text(object, "fingerprint", &fingerprint, error) ||
	    !get_count(object, "cases", MAX_CASES, &case_count, error))
		return false;
	if (!results->cases) {
		const int torn_count = results->torn_count;

		*results = results_expect(fingerprint, case_count);
		results->torn_count = torn_count;
	}
	if (strcmp(fingerprint, results->fingerprint) == 0 && case_count == results->case_count)
		return true;
	return FAIL(error,
	            "this result is of another %s; keep each sweep's results in files of their own",
	            strncmp(fingerprint, results->fingerprint, FINGERPRINT_SIZE / 2) != 0
	                ? "scenario, or of this one before it was changed"
	                : "grid, or of runs of another length");
}

static bool take_object(struct results *results, const json_t *object, struct error *error)
{
	struct result result = {0};
	const char *scenario, *policy_name;
	int policy;

	if (!check_sweep(results, object, error) ||
	    !get_count(object, "case", results->case_count, &result.number, error) ||
	    !get_text(object, "scenario", &scenario, error) ||
	    !get_text(object, "policy", &policy_name, error) ||
	    !words_parse(policy_names, "policy", policy_name, &policy, error))
		return false;
	STRING_COPY(result.scenario, scenario);
	result.settings[AXIS_POLICY] = policy;
	for (int axis = AXIS_POLICY + 1; axis < AXIS_COUNT; axis++)
		if (!get_number(object, axis_quantities[axis].key, &result.settings[axis], error))
			return false;
	for (int measure = 0; measure < MEASURE_COUNT; measure++)
		if (!get_number(object, measure_quantities[measure].key, &result.measures[measure], error))
			return false;
	results_add(results, &result);
	return true;
}

/* Whether some text could be the first bytes of a line. */
static bool begins_line(const char *bytes, size_t length)
{
	return strncmp(bytes, LINE_START, length < strlen(LINE_START) ? length : strlen(LINE_START)) ==
	       0;
}

static bool take_piece(struct results *results, const char *bytes, size_t length,
                       struct error *error)
{
	json_t *object = json_loadb(bytes, length, JSON_DECODE_INT_AS_REAL, NULL);

	if (!object && !begins_line(bytes, length))
		return FAIL(error, "this is not a result of shoal sweep");
	results->torn_count += !object;
	const bool taken = !object || take_object(results, object, error);
	json_decref(object);
	return taken;
}

/* Where files were joined, a torn line runs on into the next one. */
static bool take_line(struct results *results, const char *line, struct error *error)
{
	static const char byte_order_mark[] = "\xef\xbb\xbf";

	if (strncmp(line, byte_order_mark, strlen(byte_order_mark)) == 0)
		line += strlen(byte_order_mark);
	for (line += strspn(line, " \t"); *line;) {
		const char *next = strstr(line + 1, LINE_START);
		const size_t length = next ? (size_t)(next - line) : strlen(line);

		if (!take_piece(results, line, length, error))
			return false;
		line += length;
	}
	return true;
}

static bool take_lines(struct results *results, FILE *file, const char *path, struct error *error)
{
	char line[RESULT_LINE_BYTES + 1];
	size_t length = 0;
	long long number = 1;

	for (int byte = 0; byte != EOF;) {
		byte = getc_unlocked(file);
		if (byte != EOF && byte != '\n' && byte != '\r') {
			if (length == RESULT_LINE_BYTES)
				return FAIL(error,
				            "%s:%lld: this is not a result of shoal sweep: the line is "
				            "longer than the limit of %d bytes",
				            path, number, RESULT_LINE_BYTES);
			line[length++] = (char)byte;
			continue;
		}
		/* A power cut can leave NULs for the last bytes of a file. The line ends at the first. */
		line[length] = '\0';
		if (!take_line(results, line, error)) {
			error_prefix(error, "%s:%lld", path, number);
			return false;
		}
		length = 0;
		number += byte == '\n';
	}
	return !ferror(file) || FAIL(error, "%s: %s", path, strerror(errno));
}

bool results_read(struct results *results, const char *path, struct error *error)
{
	FILE *file = fopen(path, "re");

	if (!file)
		return FAIL(error, "%s: %s", path, strerror(errno));
	const bool done = take_lines(results, file, path, error);
	fclose(file);
	return done;
}

bool results_recognise(const char *path)
{
	char head[64];
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

	if (fd < 0)
		return false;
	const ssize_t length = pread(fd, head, sizeof head, 0);
	close(fd);
	return length > 0 && memmem(head, length, LINE_START, strlen(LINE_START));
}
