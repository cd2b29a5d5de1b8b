#include "shoal/journal/fields.h"

#include "shoal/base/text.h"
#include "shoal/base/words.h"

#include <math.h>
#include <string.h>

#define LARGEST_INT 2000000000
#define LARGEST_REAL 1e100

static json_t *write_real(double value)
{
	if (fabs(value) <= LARGEST_REAL)
		return json_real(value);
	return json_string(value < 0 ? "-inf" : "inf");
}

static json_t *write_place(place_id place, const struct scenario *scenario)
{
	if (place == PLACE_HOLD)
		return json_false();
	return place == NO_PLACE ? NULL : json_string_nocheck(scenario->places[place].name);
}

static json_t *write_stops(const int stops[], const struct scenario *scenario)
{
	json_t *array = json_array();

	for (int i = 1; i <= stops[0]; i++)
		json_array_append_new(array, write_place(stops[i], scenario));
	return array;
}

static json_t *unless_empty(json_t *object)
{
	if (json_object_size(object) > 0)
		return object;
	json_decref(object);
	return NULL;
}

/* NULL if it is left out. */
static json_t *write_field(const struct field *field, const void *member,
                           const struct scenario *scenario)
{
	const int *integer = member;
	const double *real = member;
	const char *text = member;

	switch (field->kind) {
	case FIELD_BOOL:
		return *(const bool *)member ? json_true() : NULL;
	case FIELD_INT:
		return *integer == field->least ? NULL : json_integer(*integer);
	case FIELD_REAL:
		return write_real(*real);
	case FIELD_MAYBE:
		return isnan(*real) ? NULL : write_real(*real);
	case FIELD_LIMIT:
		return isinf(*real) ? NULL : write_real(*real);
	case FIELD_TEXT:
		return *text ? json_string(text) : NULL;
	case FIELD_WORD:
		return json_string_nocheck(field->words[*integer]);
	case FIELD_VEHICLE:
		return *integer < 0 ? NULL : json_string_nocheck(scenario->vehicles[*integer].name);
	case FIELD_PLACE:
	case FIELD_TARGET:
		return write_place(*integer, scenario);
	case FIELD_STOPS:
		return write_stops(integer, scenario);
	case FIELD_OBJECT:
		return unless_empty(fields_write(field->fields, member, scenario));
	}
	return NULL;
}

json_t *fields_write(const struct field fields[], const void *item, const struct scenario *scenario)
{
	json_t *object = json_object();

	for (const struct field *field = fields; field->name; field++) {
		json_t *value = write_field(field, (const char *)item + field->offset, scenario);

		if (value)
			json_object_set_new_nocheck(object, field->name, value);
	}
	return object;
}

static bool read_int(const struct field *field, const json_t *value, int *integer)
{
	const json_int_t number = value ? json_integer_value(value) : field->least;

	*integer = (int)number;
	return (!value || json_is_integer(value)) && number >= field->least && number <= LARGEST_INT;
}

static bool read_real(const json_t *value, double absent, double *real)
{
	static const char *const infinities[] = {"inf", "-inf", NULL};

	if (json_is_string(value)) {
		const int negative = words_find(infinities, json_string_value(value));

		*real = negative ? -INFINITY : INFINITY;
		return negative >= 0;
	}
	*real = value ? json_number_value(value) : absent;
	return !value || (json_is_number(value) && fabs(*real) <= LARGEST_REAL);
}

static bool read_text(const json_t *value, char *text, size_t size)
{
	string_copy(text, size, json_is_string(value) ? json_string_value(value) : "");
	return !value || (json_is_string(value) && json_string_length(value) < size);
}

static bool read_place(const json_t *value, bool may_hold, const struct scenario *scenario,
                       place_id *place)
{
	if (json_is_string(value))
		*place = scenario_find_place(scenario, json_string_value(value));
	else
		*place = may_hold && json_is_false(value) ? PLACE_HOLD : NO_PLACE;
	return *place != NO_PLACE;
}

static bool read_stops(const struct field *field, const json_t *value,
                       const struct scenario *scenario, int stops[])
{
	const size_t count = json_array_size(value);

	if ((value && !json_is_array(value)) || count >= field->size / sizeof *stops)
		return false;
	stops[0] = (int)count;
	for (size_t i = 0; i < count; i++)
		if (!read_place(json_array_get(value, i), true, scenario, &stops[i + 1]))
			return false;
	return true;
}

static bool read_field(const struct field *field, const json_t *value, void *member,
                       const struct scenario *scenario)
{
	const char *word = json_string_value(value);
	const bool may_lack = !value && !field->required;
	int *integer = member;

	switch (field->kind) {
	case FIELD_BOOL:
		*(bool *)member = json_is_true(value);
		return !value || json_is_boolean(value);
	case FIELD_INT:
		return read_int(field, value, integer);
	case FIELD_REAL:
		return read_real(value, 0, member);
	case FIELD_MAYBE:
		return read_real(value, NAN, member);
	case FIELD_LIMIT:
		return read_real(value, INFINITY, member);
	case FIELD_TEXT:
		return read_text(value, member, field->size);
	case FIELD_WORD:
		*integer = word ? words_find(field->words, word) : -1;
		return *integer >= 0;
	case FIELD_VEHICLE:
		*integer = word ? scenario_find_vehicle(scenario, word) : NO_VEHICLE;
		return *integer != NO_VEHICLE || may_lack;
	case FIELD_PLACE:
	case FIELD_TARGET:
		return read_place(value, field->kind == FIELD_TARGET, scenario, integer) || may_lack;
	case FIELD_STOPS:
		return read_stops(field, value, scenario, integer);
	default:
		return false;
	}
}

bool fields_read(const struct field fields[], const json_t *object, void *item,
                 const struct scenario *scenario, struct error *error)
{
	if (object && !json_is_object(object))
		return FAIL(error, "\"%s\" is not in an object", fields->name);

	for (const struct field *field = fields; field->name; field++) {
		const json_t *value = json_object_get(object, field->name);
		char *member = (char *)item + field->offset;

		if (field->kind == FIELD_OBJECT) {
			if (!fields_read(field->fields, value, member, scenario, error))
				return false;
		} else if (!read_field(field, value, member, scenario)) {
			return FAIL(error, "\"%s\" %s", field->name,
			            value ? "has a value that it cannot have" : "is missing");
		}
	}
	return true;
}
