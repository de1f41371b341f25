/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * MTD's lock and unlock on a chip with block protection bits.
 *
 * Those bits can protect only a few ranges, all at the top or the bottom of the
 * chip. But a tool unlocks just the block that it wants to write, and locks it
 * again afterwards. So the locked bytes are kept in two places: the status bits
 * protect the largest range that they can, and the driver refuses writes to the
 * rest. Only the first part survives a reboot.
 */
#ifndef MEMCHIP_BLOCK_LOCKS_H
#define MEMCHIP_BLOCK_LOCKS_H

#include "range-set.h"

/**
 * struct block_locks - the locks of one chip; under a lock of its driver
 * @levels: how many values the protection bits have. Such a value is a level.
 * @range_of: gives the range that a level protects
 * @write_level: makes the chip take a level, which may be the one that it has.
 *	It is told whether a lock or an unlock has asked for that.
 * @size: of the chip
 * @by_driver: the locked bytes that the chip does not protect
 * @never_locked: the bytes that have not been locked since the probe. Whatever
 *	else is not locked now has been taken out by an unlock.
 */
struct block_locks {
	unsigned int levels;
	struct byte_range (*range_of)(struct block_locks *locks, unsigned int level);
	int (*write_level)(struct block_locks *locks, unsigned int level, bool locking);
	u32 size;
	struct range_set by_driver;
	struct byte_range never_locked;
};

void block_locks_reset(struct block_locks *locks, u32 size);
bool block_locks_run(struct block_locks *locks, unsigned int level, u32 ofs, u32 *len);
bool block_locks_all(struct block_locks *locks, unsigned int level, u32 first, u32 end,
		     bool locked);
int block_locks_change(struct block_locks *locks, unsigned int level, struct byte_range asked,
		       bool lock);
ssize_t block_locks_show(struct block_locks *locks, unsigned int level, bool by_chip, char *buf);

#endif
