/* How the time and the memory of `shoal import --list` grow from 10,000 rows to 100,000. */

#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "support/process.h"
#include "support/scratch.h"

#include <math.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define MOST_GROWTH 13.0

enum {
	FEW_ROWS = 10000,
	MANY_ROWS = 100000,
	RUNS = 3,
};

/* A row is each part followed by a value: name, date, depth, longitude, latitude. */
static const struct format {
	const char *name, *head, *parts[6], *tail;
} formats[] = {
    {"CSV", "station,date,depth,lon,lat\n", {"", ",", ",", ",", ",", "\n"}, ""},
    {"padded", "station date depth lon lat\n", {"", "   ", "   ", "   ", "   ", "\n"}, ""},
    {"StationXML",
     "<FDSNStationXML><Network>\n",
     {"<Station code='", "' startDate='", "'><Elevation>-", "</Elevation><Longitude>",
      "</Longitude><Latitude>", "</Latitude></Station>\n"},
     "</Network></FDSNStationXML>"},
    {"GeoJSON",
     "{\"features\":[\n",
     {"{\"properties\":{\"name\":\"", "\",\"date\":\"",
      "\",\"depth\":", "},\"geometry\":{\"type\":\"Point\",\"coordinates\":[", ",", "]}},\n"},
     "{}]}"},
};

struct cost {
	double cpu_s, mbytes;
};

/* One row in five is a later deployment of an earlier station. */
static void write_list(const char *path, const struct format *format, int rows)
{
	FILE *file = fopen(path, "w");
	struct random random = {1};
	const char *const *parts = format->parts;

	if (!file)
		exit(EXIT_FAILURE);
	fputs(format->head, file);
	for (int row = 0; row < rows; row++) {
		const double lon = random_between(&random, -180, 180),
		             lat = random_between(&random, -80, 80);

		fprintf(file, "%sS%d%s%d-06-01%s%d%s%.5f%s%.5f%s", parts[0],
		        row % 5 == 4 ? row / 10 * 5 : row, parts[1], 2000 + row % 25, parts[2], row % 5000,
		        parts[3], lon, parts[4], lat, parts[5]);
	}
	fputs(format->tail, file);
	fclose(file);
}

static struct cost import(const char *path)
{
	const struct path out = scratch_path("out");
	struct rusage usage;
	int status;

	fflush(stdout);
	const pid_t child = fork();
	if (child == 0) {
		if (freopen("/dev/null", "w", stderr))
			execl(shoal_binary(), "shoal", "import", "--list", path, "-o", out.text, (char *)NULL);
		_exit(EXIT_FAILURE);
	}
	if (wait4(child, &status, 0, &usage) != child || status != 0) {
		fprintf(stderr, "shoal import failed on %s\n", path);
		exit(EXIT_FAILURE);
	}
	return (struct cost){(double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
	                         (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6,
	                     (double)usage.ru_maxrss * 1024 / 1e6};
}

static struct cost measure(const struct format *format, int rows)
{
	const struct path path = scratch_path("list");
	struct cost least = {INFINITY, INFINITY};

	write_list(path.text, format, rows);
	for (int run = 0; run < RUNS; run++) {
		const struct cost cost = import(path.text);

		least = (struct cost){fmin(least.cpu_s, cost.cpu_s), fmin(least.mbytes, cost.mbytes)};
	}
	return least;
}

int main(void)
{
	bool met = true;

	scratch_open();
	scratch_next();
	printf("import --list, from %d to %d rows (target: each grows at most %g times)\n", FEW_ROWS,
	       MANY_ROWS, MOST_GROWTH);
	for (int i = 0; i < COUNT_OF(formats); i++) {
		const struct cost few = measure(&formats[i], FEW_ROWS),
		                  many = measure(&formats[i], MANY_ROWS);
		const double time = many.cpu_s / few.cpu_s, memory = many.mbytes / few.mbytes;

		printf("  %-10s  time %.3f to %.3f s, %4.1f times;  memory %.0f to %.0f MB, %.1f times\n",
		       formats[i].name, few.cpu_s, many.cpu_s, time, few.mbytes, many.mbytes, memory);
		met &= time <= MOST_GROWTH && memory <= MOST_GROWTH;
	}
	scratch_close();
	return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
