/* SPDX-License-Identifier: GPL-2.0-only */
/* What the test programs share. */
#ifndef TOOL_H
#define TOOL_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <mtd/mtd-user.h>
#include <sched.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#define EMU	"/sys/kernel/debug/memchip-emu"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

static inline uint64_t number(const char *text)
{
	char *end;
	uint64_t value = strtoull(text, &end, 0);

	if (end == text || *end)
		errx(2, "not an integer: %s", text);
	return value;
}

static inline void *allocate(size_t size)
{
	void *memory = calloc(1, size + 1);

	if (!memory)
		err(2, "calloc");
	return memory;
}

static inline int open_or_die(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

/* A linear congruential generator; its high bits are good enough. */
static inline uint32_t next_random(uint64_t *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state >> 32;
}

static inline void random_bytes(uint64_t *state, uint8_t *buf, size_t len)
{
	for (size_t done = 0; done < len; done += sizeof(uint32_t)) {
		uint32_t word = next_random(state);

		if (len - done >= sizeof(word))
			memcpy(buf + done, &word, sizeof(word));
		else
			memcpy(buf + done, &word, len - done);
	}
}

/* For large, aligned buffers. QEMU is slow at the vector code of memcmp(). */
static inline bool are_equal(const void *a, const void *b, size_t len)
{
	const uint64_t *x = a, *y = b;

	for (; len >= 4 * sizeof(*x); len -= 4 * sizeof(*x), x += 4, y += 4)
		if ((x[0] ^ y[0]) | (x[1] ^ y[1]) | (x[2] ^ y[2]) | (x[3] ^ y[3]))
			return false;
	return !memcmp(x, y, len);
}

static inline uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

/* For the calling thread */
static inline void become_urgent(void)
{
	if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }))
		err(2, "sched_setscheduler");
}

static inline int range_ioctl(int fd, unsigned long request, uint32_t start, uint32_t length)
{
	struct erase_info_user range = { start, length };

	return ioctl(fd, request, &range);
}

static inline int emu_open(const char *folder, const char *name, int flags)
{
	char path[128];

	snprintf(path, sizeof(path), EMU "/%s/%s", folder, name);
	return open_or_die(path, flags);
}

static inline void emu_put(const char *folder, const char *name, uint64_t value)
{
	int fd = emu_open(folder, name, O_WRONLY);

	if (dprintf(fd, "%llu", (unsigned long long)value) < 0)
		err(2, "%s/%s", folder, name);
	close(fd);
}

static inline uint64_t emu_get(const char *folder, const char *name)
{
	int fd = emu_open(folder, name, O_RDONLY);
	char text[32] = "";

	if (read(fd, text, sizeof(text) - 1) <= 0)
		err(2, "%s/%s", folder, name);
	close(fd);
	return strtoull(text, NULL, 0);
}

#endif
