/* Snapshots rest on these tables, so a member that is added to a struct must be added to them. */

#include "shoal/journal/world_fields.h"
#include "shoal/model/world.h"
#include "support/suite.h"

static size_t alignment_of(const struct field *field)
{
	switch (field->kind) {
	case FIELD_BOOL:
	case FIELD_TEXT:
		return 1;
	case FIELD_OBJECT:
		return _Alignof(double);
	case FIELD_STOPS:
		return _Alignof(struct stops);
	default:
		return field->size;
	}
}

/* Nothing but padding may lie between one field and the next. */
static void assert_covers(const struct field fields[], size_t start, size_t end)
{
	for (const struct field *field = fields; field->name; field++) {
		ck_assert_msg(field->offset - start < alignment_of(field), "a member before %s is missing",
		              field->name);
		if (field->kind == FIELD_OBJECT)
			assert_covers(field->fields, 0, field->size);
		start = field->offset + field->size;
	}
	ck_assert_msg(end - start < _Alignof(double), "a last member is missing");
}

START_TEST(every_member_has_a_field)
{
	assert_covers(report_fields, 0, sizeof(struct report));
	assert_covers(vehicle_status_fields, 0, sizeof(struct vehicle_status));
	assert_covers(place_status_fields, 0, sizeof(struct place_status));
	assert_covers(world_fields, offsetof(struct world, delivered_kbytes),
	              offsetof(struct world, ended));
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, every_member_has_a_field);
}
