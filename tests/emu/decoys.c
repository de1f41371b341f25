// SPDX-License-Identifier: GPL-2.0-only
/* A ROM and a RAM, which a flash driver must not take for its chip. */

#include "chip.h"

static u8 read_cell(struct emu_chip *chip, u32 addr)
{
	return chip->array[addr];
}

static void write_cell(struct emu_chip *chip, u32 addr, u8 value)
{
	chip->array[addr] = value;
}

const struct emu_model emu_rom = {
	.name = "rom",
	.size = SZ_64K,
	.read = read_cell,
};

const struct emu_model emu_ram = {
	.name = "ram",
	.size = SZ_64K,
	.read = read_cell,
	.write = write_cell,
};
