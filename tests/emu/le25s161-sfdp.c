// SPDX-License-Identifier: GPL-2.0-only
/* The LE25S161's SFDP space, from tables 14 and 15 of its datasheet. */

#include <linux/hash.h>
#include <linux/kernel.h>

#include "le25s161-sfdp.h"

#define SPACE		SZ_2K
#define BASIC_AT	0x40
#define VENDOR_AT	0xc0

/* Announces three parameter headers and holds two, as the datasheet does. */
static const u32 headers[] = {
	0x50444653, 0xff020105,
	0x10010000, 0xff000040,
	0x04010062, 0xff0000c0,
};

static const u32 basic[] = {
	0xff9120e5,	/* 4 KiB erase, 1-1-2 and 1-2-2 reads */
	0x00ffffff,	/* 16 Mbit */
	0xff00ff00,	/* no quad reads */
	0xbb043b08,	/* dual reads and their dummy clocks */
	0xffffffee, 0xff00ffff, 0xff00ffff,
	0xd810200c, 0xff00ff00,	/* erase types */
	0x00007094,	/* erase times */
	0x0c07e682,	/* page size, program and chip erase times */
	0x440880fd, 0xb030b030,	/* suspend and resume */
	0x5cd5c404,	/* deep power-down */
	0x00000000,
	0x00001019,	/* status register, software reset */
};

static const u32 vendor[] = {
	0x16501950,	/* supply range */
	0xffffff14,	/* HOLD and WP pins */
	0x1516629f, 0xffff88ab,	/* IDs */
};

static u8 byte_of(const u32 *table, u32 offset)
{
	return table[offset / 4] >> (offset % 4 * 8);
}

u8 emu_le25s161_sfdp(const struct emu_settings *set, u32 addr)
{
	addr %= SPACE;

	if (addr == set->sfdp_damage_at)
		return set->sfdp_damage;
	if (addr < sizeof(headers))
		return byte_of(headers, addr);
	if (addr - BASIC_AT < sizeof(basic))
		return byte_of(basic, addr - BASIC_AT);
	if (addr - VENDOR_AT < sizeof(vendor))
		return byte_of(vendor, addr - VENDOR_AT);

	/* A fill that is no byte is the seed for junk. */
	return set->sfdp_fill <= 0xff ? set->sfdp_fill : hash_32(addr * set->sfdp_fill, 8);
}
