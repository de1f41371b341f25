// SPDX-License-Identifier: GPL-2.0-only
/*
 * contend MTD ERASE-OFFSET ERASE-LENGTH READ-OFFSET READ-LENGTH
 *
 * Erase while two threads read elsewhere without a pause and check what they
 * get. Prints the erase's nanoseconds and the number of reads.
 */

#include <pthread.h>
#include <stdatomic.h>

#include "tool.h"

static atomic_bool done;
static atomic_uint reads;
static uint8_t *expected;
static size_t length;
static off_t offset;
static int fd;

static void read_into(uint8_t *buf)
{
	if (pread(fd, buf, length, offset) != (ssize_t)length)
		err(1, "read");
}

static void *reader(void *unused)
{
	uint8_t *buf = allocate(length);

	for (; !done; reads++) {
		read_into(buf);
		if (memcmp(buf, expected, length))
			errx(1, "a read gave wrong data");
	}
	return NULL;
}

int main(int argc, char **argv)
{
	pthread_t threads[2];
	uint64_t ns;

	if (argc != 6)
		errx(2, "usage: contend MTD ERASE-OFFSET ERASE-LENGTH READ-OFFSET READ-LENGTH");
	fd = open_or_die(argv[1], O_RDWR);
	offset = number(argv[4]);
	length = number(argv[5]);
	expected = allocate(length);
	read_into(expected);

	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		pthread_create(&threads[i], NULL, reader, NULL);

	/* The time is to show the driver's fairness, not the scheduler's. */
	become_urgent();
	ns = now_ns();
	if (range_ioctl(fd, MEMERASE, number(argv[2]), number(argv[3])))
		err(1, "erase");
	ns = now_ns() - ns;

	done = true;
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		pthread_join(threads[i], NULL);
	printf("%llu %u\n", (unsigned long long)ns, reads);
	return 0;
}
