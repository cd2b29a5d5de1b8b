#include "shoal/scenario/stations/cell.h"
#include "shoal/scenario/stations/positions.h"

#include <math.h>
#include <string.h>

static const char *const axis_names[] = {"latitude", "longitude"};

static bool is_one_cell(const struct position_source *source)
{
	return source->axes[AXIS_LAT].columns[0] == source->axes[AXIS_LON].columns[0];
}

/* What loggers and databases write when they have no position. */
static bool is_absent(const char *cell)
{
	struct quantity fill;

	if (!cell_has_digit(cell) || strcmp(cell, "#DIV/0!") == 0)
		return true;
	return strstr(cell, "999") == cell + (*cell == '-') && cell_quantity(cell, false, &fill) &&
	       fabs(fill.value) < 1e5;
}

static const char *join_cells(const struct sheet *sheet, const struct angle_columns *axis, int row,
                              struct plain *joined)
{
	const char *cells[MOST_ANGLE_COLUMNS] = {"", "", "", ""};

	for (int i = 0; i < axis->count; i++)
		cells[i] = sheet_cell(sheet, row, axis->columns[i]);
	if (axis->count == 1)
		return cells[0];
	/* In a southern or western position, some give the minutes a sign too. */
	const bool negative = cells[1][0] == '-' && cells[0][0] != '-';
	STRING_FORMAT(joined->text, "%s%s %s %s %s", negative ? "-" : "", cells[0],
	              cells[1] + (cells[1][0] == '-'), cells[2] + (cells[2][0] == '-'), cells[3]);
	return joined->text;
}

static bool refuse_angle(const char *text, enum axis axis, struct error *error)
{
	struct quantity number;

	if (cell_quantity(text, false, &number) && fabs(number.value) > 1000)
		return FAIL(error,
		            "the %s \"%.60s\" is not in degrees; save projected positions as WGS84 "
		            "(EPSG:4326), or choose other columns with --lat and --lon",
		            axis_names[axis], text);
	if (axis == AXIS_LON && (text[0] == 'O' || text[strlen(text) - 1] == 'O'))
		return FAIL(error,
		            "the O in \"%.60s\" is east in some languages and west in others; write E or W",
		            text);
	return FAIL(error, "cannot read the %s \"%.60s\"; write it as 56.355, 56 21.3 N or 56 21 18 N",
	            axis_names[axis], text);
}

static bool check_angle(const struct angle *angle, const char *text, enum axis axis,
                        struct error *error)
{
	if (angle->axis == (axis == AXIS_LAT ? AXIS_LON : AXIS_LAT) ||
	    (axis == AXIS_LAT && fabs(angle->degrees) > 90))
		return FAIL(
		    error, "\"%.60s\" is not a %s; if the columns are swapped, say so with --lat and --lon",
		    text, axis_names[axis]);
	return true;
}

static bool read_pair(const struct position_source *source, const char *text,
                      struct angle angles[2], struct error *error)
{
	struct angle pair[2];

	if (!angle_parse_pair(text, pair))
		return FAIL(error, "cannot read the position \"%.60s\"; write it as 56.355, 8.629", text);

	const bool lon_first =
	    pair[0].axis == AXIS_UNKNOWN ? source->lon_first : pair[0].axis == AXIS_LON;
	angles[AXIS_LAT] = pair[lon_first];
	angles[AXIS_LON] = pair[!lon_first];
	return check_angle(&angles[AXIS_LAT], text, AXIS_LAT, error);
}

static bool read_axis(const struct sheet *sheet, const struct position_source *source, int row,
                      enum axis axis, struct angle *angle, struct error *error)
{
	struct plain joined;
	const char *text = join_cells(sheet, &source->axes[axis], row, &joined);

	if (!angle_parse(text, angle))
		return refuse_angle(text, axis, error);
	if (source->axes[axis].counts_backward && angle->axis == AXIS_UNKNOWN)
		angle->degrees = -angle->degrees;
	return check_angle(angle, text, axis, error);
}

enum position_outcome position_read(const struct sheet *sheet, const struct position_source *source,
                                    int row, struct position *position, struct error *error)
{
	const char *lat = sheet_cell(sheet, row, source->axes[AXIS_LAT].columns[0]);
	struct angle angles[2];

	if (is_absent(lat) || is_absent(sheet_cell(sheet, row, source->axes[AXIS_LON].columns[0])))
		return POSITION_ABSENT;
	if (is_one_cell(source)
	        ? !read_pair(source, lat, angles, error)
	        : !read_axis(sheet, source, row, AXIS_LAT, &angles[AXIS_LAT], error) ||
	              !read_axis(sheet, source, row, AXIS_LON, &angles[AXIS_LON], error))
		return POSITION_BAD;
	if (sheet->heading_count > 0 && !angles[AXIS_LAT].is_fine && !angles[AXIS_LON].is_fine &&
	    angles[AXIS_LAT].parts == 1 && *sheet_cell(sheet, row, sheet->heading_count)) {
		error_set(error, "there are more cells than headings; if commas are both separators and "
		                 "decimal marks, save the file with semicolons or with decimal points");
		return POSITION_BAD;
	}
	position->north = angles[AXIS_LAT].degrees + 0.0;
	position->east = longitude_wrap(angles[AXIS_LON].degrees) + 0.0;
	return POSITION_READ;
}

void position_describe(const struct sheet *sheet, const struct position_source *source,
                       struct text *text)
{
	for (int axis = AXIS_LAT; axis <= (is_one_cell(source) ? AXIS_LAT : AXIS_LON); axis++) {
		for (int i = 0; i < source->axes[axis].count; i++)
			text_printf(text, "%s%s",
			            i                  ? " + "
			            : axis == AXIS_LON ? " and "
			                               : "",
			            sheet_label(sheet, source->axes[axis].columns[i]).text);
		if (source->axes[axis].counts_backward)
			text_printf(text, " (as degrees %s)", axis == AXIS_LAT ? "south" : "west");
	}
}

bool positions_use_column(const struct positions *positions, int column)
{
	for (int source = 0; source < positions->count; source++)
		for (int axis = AXIS_LAT; axis <= AXIS_LON; axis++)
			if (angle_columns_use(&positions->sources[source].axes[axis], column))
				return true;
	return false;
}
