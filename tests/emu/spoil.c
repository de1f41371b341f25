// SPDX-License-Identifier: GPL-2.0-only
/* Faults that spoil data on its way between the cells and the bus. */

#include "chip.h"

/* In a dual read, IO0 carries these bits of each byte. */
#define IO0_BITS	0x55

void emu_read_cells(struct emu_chip *chip, u32 addr, u8 *buf, u32 len)
{
	const struct emu_settings *set = &chip->set;

	memcpy(buf, chip->array + addr, len);
	if (set->weak_mask && set->weak_at - addr < len)
		buf[set->weak_at - addr] ^= set->weak_mask & emu_random(chip, 256);
}

/* Flip a bit in one of @one_in bytes, on average. */
void emu_flip_bits(struct emu_chip *chip, u8 *buf, u32 len, u32 one_in, u32 hz)
{
	if (chip->set.flip_above_hz && hz <= chip->set.flip_above_hz)
		return;

	while (len) {
		u32 stretch = min(len, one_in), at = emu_random(chip, one_in);

		if (at < stretch)
			buf[at] ^= BIT(emu_random(chip, 8));
		buf += stretch;
		len -= stretch;
	}
}

static void stick(u8 *buf, u32 len, enum emu_stuck level, u8 mask)
{
	u8 high = level == STUCK_HIGH ? mask : 0;
	u32 i;

	for (i = 0; i < len; i++)
		buf[i] = (buf[i] & ~mask) | high;
}

void emu_spoil_output(struct emu_chip *chip, u8 *buf, u32 len, u32 lanes, u32 hz)
{
	const struct emu_settings *set = &chip->set;

	if (set->flip_reads)
		emu_flip_bits(chip, buf, len, set->flip_reads, hz);
	if (set->io0_stuck && lanes == 2)
		stick(buf, len, set->io0_stuck, IO0_BITS);
	if (set->output_stuck)
		stick(buf, len, set->output_stuck, set->output_stuck_mask);
}
