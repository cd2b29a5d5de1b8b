#include "shoal/scenario/stations/deployments.h"

#include "shoal/base/decode.h"
#include "shoal/base/memory.h"
#include "shoal/base/words.h"
#include "shoal/scenario/keys.h"
#include "shoal/scenario/stations/heading.h"

#include <math.h>
#include <string.h>
#include <strings.h>

struct condition {
	int column;
	const char *value;
	bool is_negated;
};

struct row_reader {
	struct intake *intake;
	const struct columns *columns;
	struct condition *conditions;
	int condition_count, unchosen_count;
	struct tally unplaced, bad, totals, fallen_back, bad_depths;
};

static bool parse_conditions(struct row_reader *reader)
{
	const struct intake *intake = reader->intake;

	for (const char *const *typed = intake->choices->conditions; typed && *typed; typed++) {
		const size_t length = strcspn(*typed, "=");
		struct condition condition = {
		    .value = *typed + length + ((*typed)[length] == '='),
		    .is_negated = length > 0 && (*typed)[length - 1] == '!',
		};
		char column[128];

		STRING_FORMAT(column, "%.*s", (int)length - condition.is_negated, *typed);
		if (!sheet_parse_column(&intake->sheet, "where", column, &condition.column, intake->error))
			return false;
		APPEND(reader->conditions, reader->condition_count, condition);
	}
	return true;
}

static bool matches(const struct row_reader *reader, const struct condition *condition, int row)
{
	return strcasecmp(sheet_cell(&reader->intake->sheet, row, condition->column),
	                  condition->value) == 0;
}

/* Values for the same column are alternatives; all else must hold together. */
static bool is_chosen(const struct row_reader *reader, int row)
{
	const struct condition *conditions = reader->conditions;

	for (int i = 0; i < reader->condition_count; i++) {
		bool met = conditions[i].is_negated && !matches(reader, &conditions[i], row);

		for (int j = 0; !conditions[i].is_negated && j < reader->condition_count; j++)
			met |= !conditions[j].is_negated && conditions[j].column == conditions[i].column &&
			       matches(reader, &conditions[j], row);
		if (!met)
			return false;
	}
	return true;
}

/* A sum under the table. */
static bool is_total(const struct sheet *sheet, int row)
{
	const struct sheet_row *cells = &sheet->rows[row];

	if (sheet->has_geometry || row + 3 < sheet->row_count || cells->cell_count == 0)
		return false;

	const struct heading first =
	    heading_read(sheet_cell(sheet, row, sheet->cells[cells->first_cell].column), "");
	return heading_rank(&first, "total totals grandtotal sum mean average") >= 0;
}

static bool read_measure(const struct row_reader *reader, const struct measure *measure, int row,
                         double *value)
{
	return measure_read(measure, sheet_cell(&reader->intake->sheet, row, measure->column),
	                    reader->columns->positions.decimal_comma, value);
}

static double read_depth_m(struct row_reader *reader, const struct measure *measure, int row,
                           const char *name)
{
	double depth_m;

	if (read_measure(reader, measure, row, &depth_m) && !(fabs(depth_m) > DEEPEST_M) &&
	    depth_m != 9999 && !is_fill_value(depth_m))
		return round(depth_m * 1e6) / 1e6;
	tally_add(&reader->bad_depths, name, reader->intake->sheet.rows[row].line);
	return NAN;
}

/* Beside an elevation below the sea, a smaller depth is that of burial. */
static void read_depth(struct row_reader *reader, int row, const char *name,
                       struct deployment *deployment)
{
	const struct columns *columns = reader->columns;
	double depth_m = NAN;

	for (int i = 0; i < columns->depth_count && isnan(depth_m); i++)
		depth_m = read_depth_m(reader, &columns->depths[i], row, name);
	depth_m = fmax(depth_m, read_depth_m(reader, &columns->elevation, row, name));
	deployment->lacks_depth = isnan(depth_m);
	deployment->is_dry = depth_m < 0;
	deployment->station.position.depth_m = depth_m > 0 ? depth_m : 0;
}

static bool read_figures(const struct row_reader *reader, int row, struct station *station,
                         struct error *error)
{
	const struct sheet *sheet = &reader->intake->sheet;

	for (int figure = 0; figure < FIGURE_COUNT; figure++) {
		const struct measure *measure = &reader->columns->figures[figure];
		double *value = &station->figures[figure];

		*value = NAN;
		if (measure->column == NO_COLUMN || station->is_depot != (figure == FIGURE_DOCKS))
			continue;
		if (!read_measure(reader, measure, row, value))
			return FAIL(error, "cannot read \"%.60s\" in %s; write a number",
			            sheet_cell(sheet, row, measure->column),
			            sheet_label(sheet, measure->column).text);
		if (!isnan(*value) && !key_check_number(key_find(station->is_depot ? depot_keys : node_keys,
		                                                 figure_keys[figure]),
		                                        *value, error))
			return false;
	}
	return true;
}

static enum position_outcome read_position(struct row_reader *reader, int row, const char *name,
                                           struct position *position, struct error *error)
{
	const struct sheet *sheet = &reader->intake->sheet;
	const struct positions *positions = &reader->columns->positions;
	const enum position_outcome outcome =
	    position_read(sheet, &positions->sources[0], row, position, error);

	for (int i = 1; outcome == POSITION_ABSENT && i < positions->count; i++) {
		if (position_read(sheet, &positions->sources[i], row, position, error) == POSITION_READ) {
			tally_add(&reader->fallen_back, name, sheet->rows[row].line);
			return POSITION_READ;
		}
	}
	return outcome;
}

static bool is_depot(const char *kind)
{
	if (!*kind)
		return false;

	const struct heading words = heading_read(kind, "");
	return heading_rank(&words, "depot depots dock dockingstation") >= 0;
}

/* With each kind of blank as a plain space, so that the name can be typed. NULL if it is none. */
static char *copy_name(const char *cell)
{
	/* Not NA or NIL, which are also the codes of stations. */
	static const char *const blanks[] = {
	    "untitled placemark", "nan", "null", "n/a", "#n/a", "-", "--", "?", NULL};
	struct text name = {0};
	uint32_t code_point = 0;

	if (words_find(blanks, cell) >= 0)
		return NULL;
	for (size_t size; *cell && (size = utf8_next(cell, 4, &code_point)); cell += size)
		text_add_code_point(&name, code_point_is_space(code_point) ? ' ' : code_point);
	return name.bytes;
}

static bool read_row(struct row_reader *reader, int row, struct deployments *deployments)
{
	const struct sheet *sheet = &reader->intake->sheet;
	const char *name = sheet_cell(sheet, row, reader->columns->name);
	const int line = sheet->rows[row].line;
	struct deployment deployment = {
	    .station = {.line = line,
	                .is_depot = is_depot(sheet_cell(sheet, row, reader->columns->kind))},
	    .row = row,
	};
	struct error fault;
	const enum position_outcome outcome =
	    read_position(reader, row, name, &deployment.station.position, &fault);

	if (outcome == POSITION_ABSENT) {
		tally_add(&reader->unplaced, name, line);
	} else if (outcome == POSITION_READ && read_figures(reader, row, &deployment.station, &fault)) {
		read_depth(reader, row, name, &deployment);
		deployment.station.name = copy_name(name);
		APPEND(deployments->items, deployments->count, deployment);
	} else if (reader->intake->choices->skip_bad_rows) {
		tally_add(&reader->bad, name, line);
	} else {
		return INTAKE_FAIL(reader->intake, line, "%s (--skip-bad-rows leaves such rows out)",
		                   fault.message);
	}
	return true;
}

static void note_rows(const struct row_reader *reader)
{
	struct notes *notes = reader->intake->notes;

	if (reader->unchosen_count > 0)
		notes_add(notes, "--where left out %d row%s", reader->unchosen_count,
		          plural(reader->unchosen_count));
	notes_add_tally(notes, &reader->totals, "row", "of totals, left out");
	notes_add_tally(notes, &reader->unplaced, "row", "with no position, left out");
	notes_add_tally(notes, &reader->bad, "row", "that could not be read, left out");
	notes_add_tally(notes, &reader->fallen_back, "row", "placed by the other position columns");
	notes_add_tally(notes, &reader->bad_depths, "depth", "that could not be read, passed over");
}

bool deployments_read(struct intake *intake, const struct columns *columns,
                      struct deployments *deployments)
{
	const struct sheet *sheet = &intake->sheet;
	struct row_reader reader = {.intake = intake, .columns = columns};
	bool valid = parse_conditions(&reader);

	for (int row = 0; valid && row < sheet->row_count; row++) {
		if (!is_chosen(&reader, row))
			reader.unchosen_count++;
		else if (is_total(sheet, row))
			tally_add(&reader.totals, "", sheet->rows[row].line);
		else
			valid = read_row(&reader, row, deployments);
	}
	free(reader.conditions);
	note_rows(&reader);
	if (valid && deployments->count == 0)
		return FAIL(intake->error, "%s: %s", sheet->path,
		            reader.unchosen_count == sheet->row_count
		                ? "no row matches --where; check the value"
		                : "no row has a position; --lat and --lon choose other columns");
	return valid;
}

void deployments_free(struct deployments *deployments)
{
	for (int i = 0; i < deployments->count; i++)
		free(deployments->items[i].station.name);
	free(deployments->items);
}
