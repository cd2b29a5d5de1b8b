#include "shoal/base/units.h"
#include "shoal/scenario/draft.h"
#include "shoal/scenario/keys.h"
#include "shoal/scenario/settings.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum {
	COMMENT_COLUMNS = 96,
	REMARK_COLUMN = 32,
};

/* One item of a list in a comment, wrapped. */
static void write_note(struct text *file, const char *note)
{
	struct text safe = {0};
	size_t column = 0;

	text_add_safe(&safe, note);
	text_add_string(file, "#  -");
	for (const char *word = text_string(&safe); *word; word += strspn(word, " ")) {
		const size_t length = strcspn(word, " ");

		if (column > 0 && column + length > COMMENT_COLUMNS - 5) {
			text_add_string(file, "\n#   ");
			column = 0;
		}
		text_printf(file, " %.*s", (int)length, word);
		column += 1 + length;
		word += length;
	}
	text_add_string(file, "\n");
	text_free(&safe);
}

static void write_notes(struct text *file, const char *title, const struct notes *notes)
{
	if (notes->count > 0)
		text_printf(file, "#\n# %s\n", title);
	for (int i = 0; i < notes->count; i++)
		write_note(file, notes->items[i]);
}

/* Other readers of libconfig wrap a whole number that is past 32 bits. */
static void write_number(struct text *file, const char *key, double value)
{
	const struct label number = format_exact(value);

	text_printf(file, "%s = %s%s;", key, number.text,
	            fabs(value) > INT_MAX && !strpbrk(number.text, ".e") ? ".0" : "");
}

static void write_name(struct text *file, const char *key, const char *name)
{
	text_printf(file, "%s = ", key);
	settings_add_quoted(file, name);
	text_add_string(file, ";");
}

static void write_explained(struct text *file, const char *indent, const struct key *key,
                            const void *chosen, const void *given)
{
	const size_t start = file->length;

	text_add_string(file, indent);
	write_number(file, key->name, key_get_number(key, chosen));
	text_printf(file, "%*s # %s%s\n", (int)fmax(REMARK_COLUMN - (double)(file->length - start), 0),
	            "", isnan(key_get_number(key, given)) ? "assumed: " : "", key->help);
}

static void write_defaults(const struct draft *draft, struct text *file)
{
	text_add_string(
	    file,
	    "\n# An entry takes from here what it does not say itself.\ndefaults = {\n  vehicle = {\n");
	for (const struct key *key = vehicle_keys; key->name; key++)
		if (key->type == KEY_NUMBER)
			write_explained(file, "    ", key, &draft->vehicle, &draft->given.vehicle);
	text_add_string(file, "  };\n  node = {\n");
	for (const struct key *key = node_keys; key->name; key++)
		if (key->type == KEY_NUMBER && key->required)
			write_explained(file, "    ", key, &draft->node, &draft->given.node);
	text_add_string(file, "  };\n};\n");
}

static void end_entry(struct text *file, bool is_last)
{
	text_add_string(file, is_last ? " }\n);\n" : " },\n");
}

static void write_vehicles(const struct draft *draft, struct text *file)
{
	const struct scenario *scenario = draft->scenario;

	text_printf(file, "\n%svehicles = (\n", draft->given.vehicle_count ? "" : "# Assumed.\n");
	for (vehicle_id id = 0; id < scenario->vehicle_count; id++) {
		write_name(file, "  { name", scenario->vehicles[id].name);
		write_name(file, " start", scenario->places[scenario->vehicles[id].start].name);
		end_entry(file, id == scenario->vehicle_count - 1);
	}
}

static void write_place(const struct place *place, const struct key keys[],
                        const struct place *usual, struct text *file)
{
	write_name(file, "  { name", place->name);
	write_number(file, " lat", place->position.north);
	write_number(file, " lon", place->position.east);
	for (const struct key *key = key_find(keys, "depth_m"); key->name; key++) {
		if (key_get_number(key, place) == key_get_number(key, usual))
			continue;
		text_add_string(file, " ");
		write_number(file, key->name, key_get_number(key, place));
	}
}

static void write_places(const struct draft *draft, struct text *file)
{
	const struct scenario *scenario = draft->scenario;

	text_printf(file, "\n%sdepots = (\n",
	            draft->has_proposed_depots
	                ? "# Assumed, without a chart: move them to where you can have docks.\n"
	                : "");
	for (place_id id = 0; id < scenario->depot_count; id++) {
		write_place(&scenario->places[id], depot_keys, &(const struct place){0}, file);
		end_entry(file, id == scenario->depot_count - 1);
	}
	text_add_string(file, "\nnodes = (\n");
	for (place_id id = scenario->depot_count; id < scenario->place_count; id++) {
		write_place(&scenario->places[id], node_keys, &draft->node, file);
		end_entry(file, id == scenario->place_count - 1);
	}
}

void draft_write(const struct draft *draft, const char *source, const struct notes *list_notes,
                 struct text *file)
{
	text_add_string(file, "# Made by `shoal import` from ");
	text_add_safe(file, source);
	text_add_string(
	    file,
	    ".\n# Edit it freely, then run `shoal check`. shoal-scenario(5) explains each key.\n");
	write_notes(file, "How the list was read:", list_notes);
	write_notes(file, "What the list does not say:", &draft->notes);
	write_name(file, "\nname", draft->scenario->name);
	text_add_string(file, "\n");
	write_explained(file, "", key_find(node_keys, "revisit_h"), &draft->node, &draft->given.node);
	write_defaults(draft, file);
	write_vehicles(draft, file);
	write_places(draft, file);
}
