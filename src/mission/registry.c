#include "shoal/mission/registry.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/mission/address.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <pwd.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

static bool state_folder(const char *name, struct text *path, struct error *error)
{
	const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
	const struct passwd *account = home && *home ? NULL : getpwuid(geteuid());

	if (state && state[0] == '/')
		text_printf(path, "%s/shoal/%s", state, name);
	else
		text_printf(path, "%s/.local/state/shoal/%s",
		            account ? account->pw_dir
		            : home  ? home
		                    : "",
		            name);
	return make_directories(path->bytes, error);
}

bool registry_new_journal(const char *name, struct text *path, struct error *error)
{
	const time_t now = time(NULL);
	char plain[48], stamp[32] = "";
	struct tm utc;

	if (!state_folder("missions", path, error))
		return FAIL(error, "%s; name a journal with --journal", error->message);
	STRING_COPY(plain, *name ? name : "mission");
	for (char *letter = plain; *letter; letter++)
		if (!isalnum((unsigned char)*letter))
			*letter = '-';
	if (gmtime_r(&now, &utc))
		strftime(stamp, sizeof stamp, "%Y%m%d-%H%M%S", &utc);

	text_printf(path, "/%s-%s", plain, stamp);
	const size_t stem = path->length;
	text_add_string(path, ".jsonl");
	for (int number = 2; access(path->bytes, F_OK) == 0; number++) {
		text_truncate(path, stem);
		text_printf(path, "-%d.jsonl", number);
	}
	return true;
}

/* The registry is a convenience: a mission runs just as well if it cannot be written. */
static void set_entry(const char *journal, bool listed)
{
	char *real = realpath(journal, NULL);
	struct text entry = {0};
	struct error ignored;

	if (real && state_folder("running", &entry, &ignored)) {
		text_printf(&entry, "/%08lx", crc32_z(0, (const Bytef *)real, strlen(real)));
		unlink(entry.bytes);
		if (listed && symlink(real, entry.bytes) != 0)
			error_set(&ignored, "%s", strerror(errno));
	}
	text_free(&entry);
	free(real);
}

void registry_add(const char *journal)
{
	set_entry(journal, true);
}

void registry_remove(const char *journal)
{
	set_entry(journal, false);
}

static void list_entry(struct mission_list *list, int folder, const char *name)
{
	char journal[PATH_MAX] = "";
	struct text socket_path = {0};
	struct error missing;

	if (readlinkat(folder, name, journal, sizeof journal - 1) <= 0)
		return;
	if (!address_of(journal, &socket_path, &missing)) {
		unlinkat(folder, name, 0);
		return;
	}

	const int fd = address_connect(socket_path.bytes);
	APPEND(list->items, list->count, (struct listed_mission){memory_string(journal), fd >= 0});
	if (fd >= 0)
		close(fd);
	text_free(&socket_path);
}

static int compare_journals(const void *a, const void *b)
{
	return strcmp(((const struct listed_mission *)a)->journal,
	              ((const struct listed_mission *)b)->journal);
}

struct mission_list registry_list(void)
{
	struct mission_list list = {0};
	struct text path = {0};
	struct error ignored;
	DIR *folder = state_folder("running", &path, &ignored) ? opendir(path.bytes) : NULL;

	for (const struct dirent *entry; folder && (entry = readdir(folder));)
		list_entry(&list, dirfd(folder), entry->d_name);
	if (folder)
		closedir(folder);
	if (list.count > 0)
		qsort(list.items, list.count, sizeof *list.items, compare_journals);
	text_free(&path);
	return list;
}

void mission_list_free(struct mission_list *list)
{
	for (int i = 0; i < list->count; i++)
		free(list->items[i].journal);
	free(list->items);
	*list = (struct mission_list){0};
}
