/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_SPI_MEM_H
#define MEMCHIP_COMPAT_SPI_MEM_H

#include <linux/spi/spi-mem.h>

/* Give @op a clock limit of its own. False if this kernel has no such thing. */
static inline bool spi_mem_op_set_max_freq(struct spi_mem_op *op, u32 hz)
{
#ifdef HAVE_SPI_MEM_OP_MAX_FREQ
	op->max_freq = hz;
	return true;
#else
	return false;
#endif
}

#endif
