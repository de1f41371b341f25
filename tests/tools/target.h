/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chip under stress, as tests/lib/chips.sh describes it in the environment,
 * and random operations on it. A plain array says what the chip must hold.
 */
#ifndef TARGET_H
#define TARGET_H

#include <linux/m35-event.h>
#include <sys/mman.h>

#include "tool.h"

#define EVENT_SIZE	1024	/* the suites give an M35B32 four event pages */
#define MAX_DATA	1024

enum op_kind { READ, WRITE, ERASE, LOCK, PROGRAM, ERASE_EVENTS, COMMIT, KINDS };

static const char * const kind_names[] = {
	"read", "write", "erase", "lock", "event program", "event erase", "commit",
};

struct op {
	enum op_kind kind;
	int fd;
	uint32_t offset, length;
	uint8_t data[MAX_DATA];
};

static struct {
	const char *socket;
	uint32_t size, block, page;
	bool eeprom, events, locks;
	uint8_t bp_whole;		/* the lowest BP bits that protect everything */
	int mtd, eeprom_file, event, array;
	uint8_t *expected, *actual;	/* the first is shared between processes */
} target;

static uint64_t state, seed;

static inline uint32_t below(uint32_t limit)
{
	return next_random(&state) % limit;
}

static inline void require(bool holds, const struct op *op, const char *what)
{
	if (!holds)
		errx(1, "%s: %s of %u at %#x (%s), seed %llu", what, kind_names[op->kind],
		     op->length, op->offset, strerror(errno), (unsigned long long)seed);
}

static inline const char *setting(const char *name)
{
	const char *value = getenv(name);

	if (!value)
		errx(2, "%s is not set", name);
	return value;
}

static inline void open_target(void)
{
	char path[128];

	snprintf(path, sizeof(path), "%s/eeprom", setting("SYS"));
	target.mtd = open_or_die(setting("MTD"), O_RDWR);
	target.eeprom_file = target.eeprom ? open_or_die(path, O_RDWR) : -1;
	target.event = target.events ? open_or_die("/dev/m35-event0", O_RDWR) : -1;
}

static inline void close_target(void)
{
	close(target.mtd);
	close(target.eeprom_file);
	close(target.event);
}

/* Opens the driver's "bind" or "unbind" file. */
static inline int open_binding(const char *action)
{
	char path[128];

	snprintf(path, sizeof(path), "/sys/bus/%s/drivers/%s/%s", setting("BUS"),
		 setting("DRIVER"), action);
	return open_or_die(path, O_WRONLY);
}

static inline int change_binding(const char *action)
{
	int fd = open_binding(action);
	int ret = write(fd, setting("DEVICE"), strlen(setting("DEVICE")));

	close(fd);
	return ret;
}

static inline void read_cells(uint8_t *into)
{
	if (pread(target.array, into, target.size, 0) != (ssize_t)target.size)
		err(2, "array");
}

/* Change the chip behind the driver's back. */
static inline void set_cells(uint32_t offset, uint32_t length, bool erased)
{
	random_bytes(&state, target.expected + offset, length);
	if (erased)
		memset(target.expected + offset, 0xff, length);
	if (pwrite(target.array, target.expected + offset, length, offset) != (ssize_t)length)
		err(2, "array");
}

static inline void init_target(const char *seed_text)
{
	state = number(seed_text);
	seed = state;
	target.socket = setting("SOCKET");
	target.size = number(setting("SIZE"));
	target.block = number(setting("BLOCK"));
	target.page = number(setting("PAGE"));
	target.eeprom = !strcmp(setting("DRIVER"), "m95");
	target.events = !strcmp(setting("MODEL"), "m35b32");
	target.locks = !target.events && !strcmp(setting("BUS"), "spi");
	/* On a flash, level 1 protects 64 KiB and each further one twice as much. */
	target.bp_whole = target.eeprom ? 3 : 1 + __builtin_ctz(target.size / 65536);
	target.array = emu_open(target.socket, "array", O_RDWR);
	target.actual = allocate(target.size);
	target.expected = mmap(NULL, target.size, PROT_READ | PROT_WRITE,
			       MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	read_cells(target.expected);
	emu_put(target.socket, "seed", seed);
	open_target();
}

static inline bool applies(enum op_kind kind)
{
	return kind == LOCK ? target.locks : kind < LOCK || target.events;
}

/* An operation inside the given range, with up to @most bytes of data. */
static inline void choose(struct op *op, enum op_kind kind, uint32_t from, uint32_t size,
			  uint32_t most)
{
	op->kind = kind;
	op->fd = target.eeprom && below(2) ? target.eeprom_file : target.mtd;
	op->length = 1 + below(most < size ? most : size);
	op->offset = from + below(size - op->length + 1);

	if (kind == ERASE && !target.eeprom) {
		uint32_t blocks = size / target.block;

		op->length = (1 + below(below(8) || blocks < 20 ? 1 : 20)) * target.block;
		op->offset = from + below((size - op->length) / target.block + 1) * target.block;
	} else if (kind == ERASE_EVENTS || kind == COMMIT) {
		op->length = EVENT_SIZE;
		op->offset = kind == COMMIT ? EVENT_SIZE + below(target.size - 2 * EVENT_SIZE) : 0;
	} else if (kind == WRITE || kind == PROGRAM) {
		/* All zeros and all ones are what a dead bus reads as. */
		random_bytes(&state, op->data, op->length);
		if (!below(4))
			memset(op->data, below(2) ? 0xff : 0, op->length);
		for (uint32_t i = 0; i < op->length && !target.eeprom; i++)
			op->data[i] &= target.expected[op->offset + i];
	}
}

/* An operation of this kind anywhere, on cells made ready for it. */
static inline void stage(struct op *op, enum op_kind kind)
{
	choose(op, kind, 0, kind == PROGRAM ? EVENT_SIZE : target.size,
	       target.eeprom || target.locks ? 3 * target.page : 40);
	if (kind == PROGRAM || kind == ERASE_EVENTS || kind == COMMIT)
		set_cells(0, EVENT_SIZE, kind == PROGRAM);
	else if (kind == ERASE)
		set_cells(op->offset, op->length < 4096 ? op->length : 4096, false);
}

/* Returns whether the driver reported success. */
static inline bool run(struct op *op)
{
	struct m35_event_program program = { op->offset, op->length, (uintptr_t)op->data };
	struct m35_event_erase erase = { .flags = M35_EVENT_ERASE_SECTOR };
	struct m35_event_commit commit = { op->offset - EVENT_SIZE };

	errno = 0;
	switch (op->kind) {
	case READ:
		return pread(op->fd, op->data, op->length, op->offset) == (ssize_t)op->length;
	case WRITE:
		return pwrite(op->fd, op->data, op->length, op->offset) == (ssize_t)op->length;
	case ERASE:
		return !range_ioctl(target.mtd, MEMERASE, op->offset, op->length);
	case LOCK:
		return !range_ioctl(target.mtd, MEMLOCK, 0, target.size);
	case PROGRAM:
		return !ioctl(target.event, M35_EVENT_PROGRAM, &program);
	case ERASE_EVENTS:
		return !ioctl(target.event, M35_EVENT_ERASE, &erase);
	default:
		return !ioctl(target.event, M35_EVENT_COMMIT, &commit);
	}
}

/* Do to the array what a successful @op does to the chip. */
static inline void apply(const struct op *op)
{
	uint8_t *place = target.expected + op->offset;

	if (op->kind == READ)
		require(!memcmp(op->data, place, op->length), op, "wrong data was read");
	else if (op->kind == WRITE || op->kind == PROGRAM)
		memcpy(place, op->data, op->length);
	else if (op->kind == ERASE)
		memset(place, 0xff, op->length);
	else if (op->kind == COMMIT)
		memcpy(place, target.expected, EVENT_SIZE);

	if (op->kind == COMMIT || op->kind == ERASE_EVENTS)
		memset(target.expected, 0xff, EVENT_SIZE);
}

/* Take whatever the chip holds there. An EEPROM rewrites whole four-byte words. */
static inline void accept(uint32_t offset, uint32_t length)
{
	uint32_t word = target.eeprom ? 4 : 1, start = offset / word * word;

	memcpy(target.expected + start, target.actual + start,
	       (offset + length + word - 1) / word * word - start);
}

/* A lock is whole or absent; either way the next operation finds none. */
static inline void judge_lock(const struct op *op, bool succeeded)
{
	int nv = emu_open(target.socket, "nv", O_RDWR);
	uint8_t status = 0, locked = target.bp_whole << 2;

	require(pread(nv, &status, 1, 0) == 1 && pwrite(nv, "", 1, 0) == 1, op, "no nv file");
	require(status == locked || (!status && !succeeded), op, "wrong status bits");
	close(nv);
}

/* After a success all is as it should be; after a failure, all outside @op is. */
static inline void judge(const struct op *op, bool succeeded)
{
	read_cells(target.actual);
	if (op->kind == LOCK) {
		judge_lock(op, succeeded);
	} else if (succeeded) {
		apply(op);
	} else if (op->kind != READ) {
		if (op->kind == COMMIT) {
			require(!memcmp(target.actual, target.expected, EVENT_SIZE) ||
				!memcmp(target.actual + op->offset, target.expected, EVENT_SIZE),
				op, "no whole copy is left");
			accept(0, EVENT_SIZE);
		}
		accept(op->offset, op->length);
	}
	require(are_equal(target.actual, target.expected, target.size), op,
		succeeded ? "success was reported, but the chip differs" : "other cells changed");
}

#endif
