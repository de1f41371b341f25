/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Block protection as sets of equal blocks, one bit for each. A driver lists
 * the sets that its status bits can express, and takes no other.
 */
#ifndef MEMCHIP_PROTECT_H
#define MEMCHIP_PROTECT_H

#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/math.h>
#include <linux/types.h>

static inline u32 protect_span(u32 first, u32 end)
{
	return first < end ? GENMASK(end - 1, first) : 0;
}

/* The blocks of which a range has at least one byte. */
static inline u32 protect_touched(u32 block_size, u32 ofs, u32 len)
{
	return len ? protect_span(ofs / block_size, DIV_ROUND_UP(ofs + len, block_size)) : 0;
}

/* Add a range to the set @blocks or take it out, unless that would split a block. */
static inline int protect_change(u32 *blocks, u32 block_size, u32 ofs, u32 len, bool lock)
{
	u32 whole = protect_span(DIV_ROUND_UP(ofs, block_size), (ofs + len) / block_size);
	u32 changing = protect_touched(block_size, ofs, len) & (lock ? ~*blocks : *blocks);

	if (changing & ~whole)
		return -EINVAL;
	*blocks ^= changing;
	return 0;
}

#endif
