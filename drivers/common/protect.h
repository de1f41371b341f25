/* SPDX-License-Identifier: GPL-2.0-only */
/* A set of equally large blocks is kept as a bit mask, to compare it with the protected ones. */
#ifndef MEMCHIP_PROTECT_H
#define MEMCHIP_PROTECT_H

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/types.h>

static inline u32 protect_span(u32 first, u32 end)
{
	return first < end ? GENMASK(end - 1, first) : 0;
}

/* Returns the mask of the blocks that hold at least one byte of the range. */
static inline u32 protect_touched(u32 block_size, u32 ofs, u32 len)
{
	return len ? protect_span(ofs / block_size, DIV_ROUND_UP(ofs + len, block_size)) : 0;
}

#endif
