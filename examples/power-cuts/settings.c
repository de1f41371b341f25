// SPDX-License-Identifier: GPL-2.0-only
/*
 * settings DEVICE [TEXT]: print the stored text, or replace it.
 *
 * A power cut can spoil whatever is being written. So the text is kept in two
 * slots, each on pages of its own, and a new text goes to the slot that does not
 * hold the current one. Build with -DSLOTS=1 to see the sweep catch a program that
 * overwrites its only copy.
 */

#include <err.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#ifndef SLOTS
#define SLOTS 2
#endif

/* Two of the M95640's pages */
struct slot {
	uint32_t generation;
	char text[56];
	uint32_t checksum;
};

/* FNV-1a, over all that comes before the checksum */
static uint32_t checksum(const struct slot *slot)
{
	const uint8_t *bytes = (const uint8_t *)slot;
	uint32_t sum = 2166136261;

	for (size_t i = 0; i < offsetof(struct slot, checksum); i++)
		sum = (sum ^ bytes[i]) * 16777619;
	return sum;
}

/* Returns the number of the newest slot that is whole, or -1. */
static int newest(const struct slot *slots)
{
	int best = -1;

	for (int i = 0; i < SLOTS; i++)
		if (slots[i].checksum == checksum(&slots[i]) &&
		    (best < 0 || slots[i].generation > slots[best].generation))
			best = i;
	return best;
}

int main(int argc, char **argv)
{
	struct slot slots[SLOTS], next = { 0 };
	int fd, current;

	if (argc != 2 && argc != 3)
		errx(2, "usage: settings DEVICE [TEXT]");

	fd = open(argv[1], O_RDWR);
	if (fd < 0 || read(fd, slots, sizeof(slots)) != sizeof(slots))
		err(1, "cannot read %s", argv[1]);
	current = newest(slots);

	if (argc == 2) {
		if (current < 0)
			errx(1, "no settings");
		puts(slots[current].text);
		return 0;
	}

	if (strlen(argv[2]) >= sizeof(next.text))
		errx(2, "the text is too long");
	strcpy(next.text, argv[2]);
	next.generation = current < 0 ? 0 : slots[current].generation + 1;
	next.checksum = checksum(&next);

	/* An EEPROM needs no erase, and the driver has read the data back when this returns. */
	if (pwrite(fd, &next, sizeof(next), (current + 1) % SLOTS * sizeof(next)) != sizeof(next))
		err(1, "cannot write %s", argv[1]);
	return 0;
}
