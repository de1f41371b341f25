/* SPDX-License-Identifier: GPL-2.0-only */
/* Protected blocks of equal size as a set, with one bit for each. */
#ifndef MEMCHIP_PROTECT_H
#define MEMCHIP_PROTECT_H

#include <linux/bits.h>
#include <linux/kernel.h>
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

#endif
