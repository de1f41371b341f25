/* SPDX-License-Identifier: GPL-2.0-only */
/* Faults that spoil data on its way between the cells and the bus. */
#ifndef EMU_SPOIL_H
#define EMU_SPOIL_H

#include "adapter.h"

struct emu_chip;

/* How many addresses from @addr on lead to consecutive cells under an address @mask. */
static inline u32 emu_cells_in_a_row(u32 mask, u32 addr)
{
	u32 run = (mask + 1) & ~mask;

	return run - (addr & (run - 1));
}

/* These need the chip's lock. A clock of 0 stands for a bus that has none. */
void emu_read_cells(struct emu_chip *chip, u32 addr, u8 *buf, u32 len);
void emu_flip_bits(struct emu_chip *chip, u8 *buf, u32 len, u32 one_in, u32 hz);
void emu_spoil_output(struct emu_chip *chip, u8 *buf, u32 len, u32 lanes, u32 hz);

#endif
