// SPDX-License-Identifier: GPL-2.0-only
/* The SFDP space of the LE25S models, from tables 14 and 15 of the LE25S161's datasheet. */

#include "le25s161.h"

#define BASIC_AT	0x40
#define BASIC_WORDS	16
#define VENDOR_AT	0xc0
#define VENDOR_WORDS	4

/* Announces three parameter headers and holds two, as the datasheet does. */
static const u32 headers[] = {
	0x50444653, 0xff020105,
	0x10010000, 0xff000040,
	0x04010062, 0xff0000c0,
};

/* A command is two bytes: its dummy clocks or the log of its size, and its opcode. */
static u32 command(const struct emu_chip *chip, u8 opcode, u8 detail)
{
	return le25_lacks(chip, opcode) ? 0xff00 : opcode << 8 | detail;
}

static u32 first_word(const struct emu_chip *chip)
{
	u32 word = 0xff9120e5;

	if (le25_lacks(chip, 0x20))
		word |= 0xff03;
	if (le25_lacks(chip, 0x3b))
		word &= ~BIT(16);
	if (le25_lacks(chip, 0xbb))
		word &= ~BIT(20);
	return word;
}

static u8 byte_of(const u32 *table, u32 offset)
{
	return table[offset / 4] >> (offset % 4 * 8);
}

static u8 basic_byte(const struct emu_chip *chip, u32 offset)
{
	const u32 table[BASIC_WORDS] = {
		first_word(chip),		/* 4 KiB erase, 1-1-2 and 1-2-2 reads */
		chip->model->size * 8 - 1,
		0xff00ff00,			/* no quad reads */
		command(chip, 0xbb, 4) << 16 | command(chip, 0x3b, 8),
		0xffffffee, 0xff00ffff, 0xff00ffff,
		command(chip, 0xd8, 16) << 16 | command(chip, 0x20, 12),
		0xff00ff00,			/* no further erase types */
		0x00007094,			/* erase times */
		le25_part(chip)->sfdp_times,
		0x440880fd, 0xb030b030,		/* suspend and resume */
		le25_part(chip)->sfdp_power_down,
		0x00000000,
		0x00001019,			/* status register, software reset */
	};

	return byte_of(table, offset);
}

static u8 vendor_byte(const struct emu_chip *chip, u32 offset)
{
	const struct le25_part *part = le25_part(chip);
	const u32 table[VENDOR_WORDS] = {
		0x16501950,			/* supply range */
		0xffffff14,			/* HOLD and WP pins */
		swab32(part->jedec_id) | 0x9f,
		0xffff00ab | part->device_id << 8,
	};

	return byte_of(table, offset);
}

u8 emu_le25_sfdp(const struct emu_chip *chip, u32 addr)
{
	const struct emu_settings *set = &chip->set;

	addr %= le25_part(chip)->sfdp_space;

	if (addr == set->sfdp_damage_at)
		return set->sfdp_damage;
	if (addr < sizeof(headers))
		return byte_of(headers, addr);
	if (addr - BASIC_AT < BASIC_WORDS * 4)
		return basic_byte(chip, addr - BASIC_AT);
	if (addr - VENDOR_AT < VENDOR_WORDS * 4)
		return vendor_byte(chip, addr - VENDOR_AT);

	/* A fill that is no byte is the seed for junk. */
	return set->sfdp_fill <= 0xff ? set->sfdp_fill : hash_32(addr * set->sfdp_fill, 8);
}
