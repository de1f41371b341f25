// SPDX-License-Identifier: GPL-2.0-only
/* Reading an image of the chip from a file, and saying why a file is none. */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "m35ctl.h"

/* Enough to tell the size of any file that might be taken for a dump */
#define MOST_BYTES	(1024 * 1024)
#define FEWEST_DIGITS	8

/*
 * This knows the output of xxd, hexdump and od, Intel HEX, S-records and C arrays
 * by what they share. Zeros are passed over for the sake of UTF-16, and a few other
 * bytes for a byte-order mark or a column of characters.
 */
static bool is_hex_dump(const uint8_t *bytes, size_t size)
{
	size_t digits = 0, others = 0, binary = 0;

	for (size_t i = 0; i < size; i++) {
		if (!bytes[i] || isspace(bytes[i]))
			continue;
		if (isxdigit(bytes[i]))
			digits++;
		else if (isprint(bytes[i]))
			others++;
		else
			binary++;
	}

	/* Any record has bytes that are no text, so no log is ever taken for a hex dump. */
	if (size == M35LOG_CHIP_SIZE && memchr(bytes, 0xe5, size))
		return false;
	return digits >= FEWEST_DIGITS && digits > others + binary;
}

static size_t read_all(const char *path, uint8_t *bytes, size_t most)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	size_t size;

	if (!file)
		err(EXIT_FAILURE, "cannot read %s", path);
	size = fread(bytes, 1, most, file);
	if (ferror(file))
		err(EXIT_FAILURE, "cannot read %s", path);
	fclose(file);
	return size;
}

struct m35log *dump_open(const char *path)
{
	static uint8_t bytes[MOST_BYTES];
	size_t size = read_all(path, bytes, sizeof(bytes));
	struct m35log *log;
	int ret;

	if (is_hex_dump(bytes, size))
		errx(EXIT_FAILURE, "%s is a hex dump; turn it into the chip's %d raw bytes, %s",
		     path, M35LOG_CHIP_SIZE, "as with 'xxd -r' or 'objcopy -O binary'");

	ret = m35log_open_image(&log, bytes, size);
	if (ret == -EINVAL)
		errx(EXIT_FAILURE,
		     "%s has the wrong size: %zu bytes%s, and the whole chip has %d; %s",
		     path, size, size == sizeof(bytes) ? " or more" : "", M35LOG_CHIP_SIZE,
		     "copy its eeprom file or its MTD device, in binary");
	if (ret)
		errx(EXIT_FAILURE, "cannot read %s: %s", path, strerror(-ret));
	return log;
}
