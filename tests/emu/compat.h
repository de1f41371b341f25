/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between the guests' kernels. The drivers have their own. */
#ifndef EMU_COMPAT_H
#define EMU_COMPAT_H

#include <linux/of.h>

static inline int emu_apply_overlay(const void *blob, u32 size, int *id)
{
#ifdef HAVE_OVERLAY_BASE
	return of_overlay_fdt_apply(blob, size, id, NULL);
#else
	return of_overlay_fdt_apply(blob, size, id);
#endif
}

#endif
