/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The kernel's header of this name, as it is without MTD_COMPLEX_MAPPINGS.
 *
 * Its inline functions then reach the chip with plain loads and stores, which
 * the emulator could not see. So while that header is read, and only then, the
 * three accessors that an 8-bit map uses are calls to the emulator. They take
 * the physical address from the "map" that all those functions have.
 */
#ifndef EMU_PLAIN_MAP_H
#define EMU_PLAIN_MAP_H

#include <linux/io.h>
#include <linux/kernel.h>

#include "../../bus.h"

static inline void emu_bus_copy(u8 *to, phys_addr_t from, size_t len)
{
	while (len--)
		*to++ = emu_bus_read(from++);
}

#pragma push_macro("__raw_readb")
#pragma push_macro("__raw_writeb")
#pragma push_macro("memcpy_fromio")
#undef __raw_readb
#undef __raw_writeb
#undef memcpy_fromio

#define emu_phys(addr)			(map->phys + ((addr) - map->virt))
#define __raw_readb(addr)		emu_bus_read(emu_phys(addr))
#define __raw_writeb(value, addr)	emu_bus_write(emu_phys(addr), value)
#define memcpy_fromio(to, from, len)	emu_bus_copy((u8 *)(to), emu_phys(from), len)

#undef CONFIG_MTD_COMPLEX_MAPPINGS
#include_next <linux/mtd/map.h>

#pragma pop_macro("__raw_readb")
#pragma pop_macro("__raw_writeb")
#pragma pop_macro("memcpy_fromio")

#endif
