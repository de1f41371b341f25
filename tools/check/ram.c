// SPDX-License-Identifier: GPL-2.0-only
/* Whether a file would die with the power. */

#include <libgen.h>
#include <linux/magic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>

#include "../common/number.h"
#include "backup.h"

/* Overlays can be stacked, and one may hide the folder that it writes to. */
#define MOST_LAYERS	4

/* The table writes a blank as \040, and a few other characters likewise. */
static void unescape(char *text)
{
	char *to = text;
	uint64_t byte;

	while (*text) {
		if (*text == '\\' && parse_digits(text + 1, 3, 8, &byte) == text + 4) {
			*to++ = byte;
			text += 4;
		} else {
			*to++ = *text++;
		}
	}
	*to = '\0';
}

static bool lies_in(const char *path, const char *folder)
{
	size_t length = strcmp(folder, "/") ? strlen(folder) : 0;

	return !strncmp(path, folder, length) && (!path[length] || path[length] == '/');
}

/* Returns the type, source and options of the mount that has @path, or NULL. */
static char *mount_of(const char *table, const char *path)
{
	FILE *mounts = fopen(table, "re");
	char *line = NULL, *found = NULL;
	size_t size = 0, longest = 0;

	while (mounts && getline(&line, &size, mounts) > 0) {
		char *rest = strstr(line, " - "), *place;

		if (!rest || sscanf(line, "%*s %*s %*s %*s %ms", &place) != 1)
			continue;
		unescape(place);
		if (lies_in(path, place) && strlen(place) >= longest) {
			longest = strlen(place);
			free(found);
			found = format("%s", rest + strlen(" - "));
		}
		free(place);
	}
	free(line);
	if (mounts)
		fclose(mounts);
	return found;
}

static bool is_on_ram(const char *table, const char *path, int layers)
{
	char *mount = layers ? mount_of(table, path) : NULL, *upper, type[16], source[16];
	bool is_ram;

	if (!mount || sscanf(mount, "%15s %15s", type, source) != 2) {
		free(mount);
		return false;
	}

	upper = strstr(mount, ",upperdir=");
	if (upper) {
		upper += strlen(",upperdir=");
		upper[strcspn(upper, ",\n")] = '\0';
		unescape(upper);
		is_ram = is_on_ram(table, upper, layers - 1);
	} else {
		is_ram = !strcmp(type, "tmpfs") || !strcmp(type, "ramfs") ||
			 !strncmp(source, "/dev/ram", 8) || !strncmp(source, "/dev/zram", 9);
	}
	free(mount);
	return is_ram;
}

/* For a RAM disk, and an overlay on RAM. @table is a mountinfo file, and @path is absolute. */
bool is_mounted_on_ram(const char *table, const char *path)
{
	return is_on_ram(table, path, MOST_LAYERS);
}

/* The file need not exist yet. */
bool backup_is_volatile(const char *path)
{
	char *copy = format("%s", path), *folder = realpath(dirname(copy), NULL);
	struct statfs status;
	bool is_ram;

	is_ram = folder && !statfs(folder, &status) &&
		 ((uint32_t)status.f_type == TMPFS_MAGIC ||
		  (uint32_t)status.f_type == RAMFS_MAGIC ||
		  is_mounted_on_ram("/proc/self/mountinfo", folder));
	free(folder);
	free(copy);
	return is_ram;
}
