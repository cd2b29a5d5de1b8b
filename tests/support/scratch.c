#include "support/scratch.h"

#include "shoal/base/text.h"

#include <err.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>

static struct path root, folder;

static void make_folder(struct path *path, const char *parent)
{
	STRING_FORMAT(path->text, "%s/shoal-XXXXXX", parent);
	if (!mkdtemp(path->text))
		err(EXIT_FAILURE, "%s", path->text);
}

void scratch_open(void)
{
	const char *temporary = getenv("TMPDIR");

	make_folder(&root, temporary ? temporary : "/tmp");
	scratch_next();
}

void scratch_next(void)
{
	make_folder(&folder, root.text);
	setenv("HOME", folder.text, 1);
	unsetenv("XDG_STATE_HOME");
	unsetenv("XDG_CONFIG_HOME");
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
	(void)status, (void)kind, (void)walk;
	remove(path);
	return 0;
}

void scratch_close(void)
{
	nftw(root.text, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

struct path scratch_path(const char *name)
{
	struct path path;

	STRING_FORMAT(path.text, "%s/%s", folder.text, name);
	return path;
}

struct path scratch_write_bytes(const char *name, const char *bytes, size_t length)
{
	const struct path path = scratch_path(name);
	FILE *file = fopen(path.text, "w");

	if (!file || fwrite(bytes, 1, length, file) != length || fclose(file) != 0)
		err(EXIT_FAILURE, "%s", path.text);
	return path;
}

struct path scratch_write(const char *name, const char *text)
{
	return scratch_write_bytes(name, text, strlen(text));
}
