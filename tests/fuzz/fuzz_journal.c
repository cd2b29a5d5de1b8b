/* Each line of the input gets a good checksum, or the fuzzer would never get past the first. An
 * input that does not end in a newline is read as it is. */

#include "shoal/base/system.h"
#include "shoal/journal/line.h"
#include "shoal/journal/summary.h"
#include "shoal/mission/audit.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void seal_lines(struct text *journal, const char *bytes, size_t size)
{
	uint32_t checksum = 0;

	for (const char *newline; (newline = memchr(bytes, '\n', size));) {
		const size_t start = journal->length, length = newline - bytes;

		text_add(journal, bytes, length);
		line_seal(journal, start, &checksum);
		bytes += length + 1;
		size -= length + 1;
	}
	text_add(journal, bytes, size);
}

static void look_at(const struct fold *fold)
{
	const struct summary summary = summary_at(fold, fold->time_h);

	json_decref(summary_to_json(&summary));
}

static void read_every_way(struct recording *recording)
{
	struct audit audit = {0};
	struct record record;

	recording_seek_time(recording, INFINITY);
	look_at(recording_fold(recording));
	for (off_t at = recording_cursor(recording); recording_read_back(recording, &at, &record);)
		record_free(&record);
	recording_seek_epoch(recording, 1);
	recording_seek(recording, 0);
	audit_run(&audit, recording, "fuzz", &(struct error){""});

	recording_seek(recording, 0);
	for (const struct record *next; (next = recording_step(recording));) {
		struct text line = {0};

		record_describe(next, recording_fold(recording)->scenario, &line);
		text_free(&line);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const int fd = memfd_create("journal", 0);
	struct text journal = {0};
	char path[32];

	if (size > 0 && data[size - 1] == '\n')
		seal_lines(&journal, (const char *)data, size);
	else
		text_add(&journal, (const char *)data, size);
	write_all(fd, text_string(&journal), journal.length);
	STRING_FORMAT(path, "/proc/self/fd/%d", fd);

	struct recording *recording = recording_open(path, &(struct error){""});
	if (recording)
		read_every_way(recording);
	recording_close(recording);
	text_free(&journal);
	close(fd);
	return 0;
}
