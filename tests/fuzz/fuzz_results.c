/* A sweep's results file, through to its tables. */

#include "shoal/base/system.h"
#include "shoal/cli/study/tables.h"

#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void show_all(const struct results *results)
{
	struct aggregate aggregate = aggregate_results(results);
	FILE *sink = fopen("/dev/null", "we");

	for (int format = TABLE_ALIGNED; sink && format <= TABLE_JSON; format++) {
		const struct showing showing = {sink, format, true, 5};

		show_points(&showing, &aggregate);
		show_runs(&showing, results);
	}
	if (sink)
		fclose(sink);
	aggregate_free(&aggregate);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const int fd = memfd_create("results", MFD_CLOEXEC);
	struct results results = {0};
	struct error error;
	char path[64];

	STRING_FORMAT(path, "/proc/self/fd/%d", fd);
	if (write_all(fd, (const char *)data, size) && results_read(&results, path, &error))
		show_all(&results);
	results_free(&results);
	close(fd);
	return 0;
}
