#ifndef SHOAL_SCENARIO_STATIONS_FORMATS_H
#define SHOAL_SCENARIO_STATIONS_FORMATS_H

#include "shoal/scenario/stations/sheet.h"

/* The state of one reading, which passes from a format to the columns, the rows and the merge. */
struct intake {
	const struct station_choices *choices;
	struct sheet sheet;
	struct notes *notes;
	struct error *error;
};

#define INTAKE_FAIL(intake, line, ...)                                                             \
	SHEET_FAIL(&(intake)->sheet, line, (intake)->error, __VA_ARGS__)

/* Each fills the sheet from decoded text. */
bool delimited_read(struct intake *intake, const char *text);
bool xml_read(struct intake *intake, const char *text);
bool geojson_read(struct intake *intake, char *text);

/* Unpacks the KML in a KMZ file, and refuses any other zip archive. */
bool kmz_unpack(const char *bytes, size_t length, struct text *kml, struct error *error);

#endif
