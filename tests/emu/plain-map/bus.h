/* SPDX-License-Identifier: GPL-2.0-only */
/* One cycle on the emulated parallel bus, at a physical address. */
#ifndef EMU_PLAIN_MAP_BUS_H
#define EMU_PLAIN_MAP_BUS_H

#include <linux/types.h>

u8 emu_bus_read(phys_addr_t phys);
void emu_bus_write(phys_addr_t phys, u8 value);

#endif
