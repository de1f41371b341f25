// SPDX-License-Identifier: GPL-2.0-only
/* The figures of each LE25S model. */

#include "le25s161.h"

/* Reads may start 300 us after power-on, writes only after 500. */
#define LE25_MODEL(model, bytes, ...) {					\
	.name = model, .size = bytes, .wear_unit = SZ_4K,		\
	.power_up_us = 500, .power_down_us = 10000,			\
	.serial = &emu_le25_serial, .state = emu_le25_state,		\
	.part = &(const struct le25_part){ __VA_ARGS__ } }

static const struct emu_model models[] = {
	/* All from its datasheet */
	LE25_MODEL("le25s161", SZ_2M,
		   .jedec_id = 0x621615, .device_id = 0x88,
		   .bp_whole = 6, .has_d7 = true, .wake_us = 40,
		   .program = { 140, 350, 260, 350 },
		   .low_power_program = { 140, 500, 460, 700 },
		   .small_sector_erase = { 10000, 120000 },
		   .sector_erase = { 15000, 150000 },
		   .chip_erase = { 210000, 2400000 },
		   .write_status = { 5000, 8000 },
		   .sfdp_space = SZ_2K, .sfdp_times = 0x0c07e682, .sfdp_power_down = 0x5cd5c404),

	/*
	 * From the first page of its datasheet and from onsemi's Verilog model. The rest is the
	 * LE25S161's: the fixed part of a program, the ratio of a typical low-power program to
	 * a normal one, the typical status write, the longest erases and the slower reads' clocks.
	 *
	 * No dump of its SFDP tables was at hand. They are the LE25S161's, with the density, the
	 * IDs and these times put in: 320 us for a page, 128 ms for the chip, 20 us to wake.
	 */
	LE25_MODEL("le25s81a", SZ_1M,
		   .jedec_id = 0x621614, .device_id = 0x87,
		   .bp_whole = 5, .wake_us = 20,
		   .program = { 140, 350, 160, 150 },
		   .low_power_program = { 140, 500, 310, 500 },
		   .small_sector_erase = { 10000, 120000 },
		   .sector_erase = { 15000, 150000 },
		   .chip_erase = { 120000, 2400000 },
		   .write_status = { 5000, 8000 },
		   .sfdp_space = SZ_4K, .sfdp_times = 0x0707e482, .sfdp_power_down = 0x5cd5b304),
};

const struct emu_model *emu_find_le25(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++)
		if (!strcmp(name, models[i].name))
			return &models[i];
	return NULL;
}
