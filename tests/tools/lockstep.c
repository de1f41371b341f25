// SPDX-License-Identifier: GPL-2.0-only
/*
 * lockstep SEED COUNT: random locks, unlocks, writes and reboots, beside a
 * reference that keeps one flag for each erase block. Every unlock must succeed,
 * no lock may take another off the chip, and no locked block may change.
 */

#include "target.h"

#define MAX_BLOCKS	1024

/* The blocks from @first up to @end */
struct blocks {
	uint32_t first, end;
};

static bool locked[MAX_BLOCKS], taken_out[MAX_BLOCKS];
static uint32_t blocks, step;
static unsigned int refused_locks, refused_writes;
static int nv;

static void expect(bool holds, const char *what, struct blocks range)
{
	if (!holds)
		errx(1, "%s: blocks %u to %u (%s), step %u, seed %llu", what, range.first,
		     range.end - 1, strerror(errno), step, (unsigned long long)seed);
}

/* What a status register protects, by the datasheets */
static struct blocks protected_by(uint8_t status)
{
	uint8_t level = status >> 2 & (target.eeprom ? 3 : 7);
	uint32_t count = level ? blocks : 0;

	if (level < target.bp_whole)
		count >>= target.bp_whole - level;
	if (!target.eeprom && status & 0x20)
		return (struct blocks){ 0, count };
	return (struct blocks){ blocks - count, blocks };
}

static struct blocks protected_now(void)
{
	uint8_t status;

	if (pread(nv, &status, 1, 0) != 1)
		err(2, "nv");
	return protected_by(status);
}

static bool all_in(const bool *set, struct blocks range)
{
	return !memchr(set + range.first, false, range.end - range.first);
}

static bool covers(struct blocks outer, struct blocks inner)
{
	return inner.first == inner.end || (outer.first <= inner.first && inner.end <= outer.end);
}

/* The most blocks of @set that a status can protect, if that includes @a and @b; or -1 */
static int most_protected(const bool *set, struct blocks a, struct blocks b)
{
	int most = -1;

	for (uint8_t status = 0; status < 0x40; status += 4) {
		struct blocks range = protected_by(status);

		if (all_in(set, range) && covers(range, a) && covers(range, b) &&
		    (int)(range.end - range.first) > most)
			most = range.end - range.first;
	}
	return most;
}

/* Ranges that the status bits can express, and their halves, are as likely as others. */
static struct blocks choose_blocks(void)
{
	struct blocks range = protected_by(below(0x40));

	if (range.first == range.end || below(2)) {
		range.first = below(blocks);
		range.end = range.first + 1 + below(below(4) ? 4 : blocks);
	} else if (!below(3)) {
		range.first = (range.first + range.end) / 2;
	}
	if (range.end > blocks)
		range.end = blocks;
	return range;
}

static int call(unsigned long request, struct blocks range)
{
	errno = 0;
	return range_ioctl(target.mtd, request, range.first * target.block,
			   (range.end - range.first) * target.block);
}

static bool is_empty(struct blocks range)
{
	return range.first == range.end;
}

/* The chip protects one end, and @range reaches into the other half, where nothing is locked. */
static bool is_second_range(struct blocks range, struct blocks now)
{
	bool reaches = false;

	for (uint32_t i = 0; i < blocks / 2; i++) {
		uint32_t block = now.first ? i : blocks - 1 - i;

		if (locked[block])
			return false;
		reaches |= block >= range.first && block < range.end;
	}
	return reaches && !is_empty(now);
}

/* The most blocks that the chip is to protect after an unlock: at the same end, if any are left. */
static int most_after_unlock(const bool *wanted, struct blocks now)
{
	struct blocks none = { 0, 0 }, end = { 0, 1 };
	int most = -1;

	if (now.first)
		end = (struct blocks){ blocks - 1, blocks };
	if (!is_empty(now) && now.end - now.first < blocks)
		most = most_protected(wanted, end, none);
	return most > 0 ? most : most_protected(wanted, none, none);
}

static void change_lock(struct blocks range, bool lock)
{
	struct blocks none = { 0, 0 }, now = protected_now();
	bool wanted[MAX_BLOCKS], is_new = is_second_range(range, now);
	int most;

	memcpy(wanted, locked, sizeof(wanted));
	for (uint32_t i = range.first; i < range.end; i++) {
		is_new |= !locked[i] && !taken_out[i];
		wanted[i] = lock;
	}
	if (lock)
		most = most_protected(wanted, is_new ? range : none, now);
	else
		most = most_after_unlock(wanted, now);

	if (most < 0) {
		expect(call(MEMLOCK, range) && errno == EINVAL, "a lock will not last", range);
		expect(covers(protected_now(), now) && covers(now, protected_now()),
		       "a refused lock changed the status", range);
		refused_locks++;
		return;
	}
	expect(!call(lock ? MEMLOCK : MEMUNLOCK, range), lock ? "no lock" : "locked out", range);
	for (uint32_t i = range.first; i < range.end; i++)
		taken_out[i] |= locked[i];
	memcpy(locked, wanted, sizeof(locked));

	expect(!lock || covers(protected_now(), now), "a lock took another off the chip", range);
	now = protected_now();
	expect(all_in(locked, now), "the chip protects too much", range);
	expect((int)(now.end - now.first) == most, "the chip protects too little", range);
}

/* Change the first byte of a block and the last byte before it, in one call. */
static void try_write(uint32_t block)
{
	struct blocks range = { block ? block - 1 : 0, block + 1 };
	uint32_t offset = block ? block * target.block - 1 : 0;
	bool allowed = !locked[range.first] && !locked[block];
	uint8_t old[2] = { 0xff, 0xff }, data[2] = { below(255), below(255) }, found[2];
	int fd = target.eeprom && below(2) ? target.eeprom_file : target.mtd;
	ssize_t count;

	if (pwrite(target.array, old, 2, offset) != 2)
		err(2, "array");
	count = pwrite(fd, data, 2, offset);
	expect(allowed ? count == 2 : count < 0 && errno == EROFS, "wrong result", range);
	if (pread(target.array, found, 2, offset) != 2)
		err(2, "array");
	expect(!memcmp(found, allowed ? data : old, 2), "wrong cells after a write", range);
	refused_writes += !allowed;

	range.first = block;
	expect(call(MEMERASE, range) ? locked[block] && errno == EROFS : !locked[block],
	       "wrong result of an erase", range);
}

/* Only what the chip protects stays locked. Now and then a bootloader changes that. */
static void reboot(void)
{
	uint8_t status = below(target.eeprom ? 4 : 16) << 2;
	struct blocks range;

	close_target();
	change_binding("unbind");
	if (!below(3) && pwrite(nv, &status, 1, 0) != 1)
		err(2, "nv");
	if (change_binding("bind") < 0)
		err(1, "bind");
	open_target();

	range = protected_now();
	memset(taken_out, false, sizeof(taken_out));
	memset(locked, false, sizeof(locked));
	memset(locked + range.first, true, range.end - range.first);
}

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(2, "usage: lockstep SEED COUNT");
	init_target(argv[1]);
	blocks = target.size / target.block;
	nv = emu_open(target.socket, "nv", O_RDWR);

	for (step = 0; step < number(argv[2]); step++) {
		struct blocks range = choose_blocks();
		uint32_t what = below(40);

		if (!what)
			reboot();
		else if (what < 24)
			change_lock(range, what < 14);
		else
			try_write(below(2) ? range.first : range.end % blocks);

		range = choose_blocks();
		expect(call(MEMISLOCKED, range) == all_in(locked, range), "wrong state", range);
	}
	printf("# %u steps, %u locks and %u writes refused\n", step, refused_locks, refused_writes);
	return !refused_locks || !refused_writes;
}
