/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between the guests' kernels. The drivers have their own. */
#ifndef EMU_COMPAT_H
#define EMU_COMPAT_H

#include <linux/of.h>
#include <linux/spi/spi-mem.h>

static inline int emu_apply_overlay(const void *blob, u32 size, int *id)
{
#ifdef HAVE_OVERLAY_BASE
	return of_overlay_fdt_apply(blob, size, id, NULL);
#else
	return of_overlay_fdt_apply(blob, size, id);
#endif
}

#ifdef HAVE_PER_OP_FREQ
#define EMU_PER_OP_CLOCK_CAPS	{ .per_op_freq = true }
#else
#define EMU_PER_OP_CLOCK_CAPS	{ }
#endif

static inline u32 emu_op_clock(struct spi_mem *mem, const struct spi_mem_op *op)
{
#ifdef HAVE_PER_OP_FREQ
	return op->max_freq;
#else
	return mem->spi->max_speed_hz;
#endif
}

#endif
