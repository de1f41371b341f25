/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts. parts.c includes this list three times, to make the driver's own table
 * and its two ID tables from it. An entry has the part's name and then the fields
 * of its struct le25_part. Times are in microseconds, the typical one first.
 */

LE25_PART("le25s161",
	  .title = "LE25S161",
	  .id = { 0x62, 0x16, 0x15 },
	  .device_id = 0x88,
	  .size = SZ_2M,
	  .page_size = 256,
	  .max_hz = 70000000,
	  .protect_size = SZ_64K,
	  .suspend_us = 40,
	  .read_modes = le25s_read_modes,
	  .cycles = {
		[LE25_PROGRAM] = { SPINOR_OP_PP, 140, 350, 260, 350 },
		[LE25_PROGRAM_LOW_POWER] = { LE25_OP_PP_LOW_POWER, 140, 500, 460, 700 },
		[LE25_ERASE_4K] = { SPINOR_OP_BE_4K, 10000, 120000, .erase_size = SZ_4K },
		[LE25_ERASE_64K] = { SPINOR_OP_SE, 15000, 150000, .erase_size = SZ_64K },
		[LE25_ERASE_CHIP] = { SPINOR_OP_CHIP_ERASE, 210000, 2400000, .erase_size = SZ_2M },
		[LE25_WRITE_STATUS] = { SPINOR_OP_WRSR, 5000, 8000 },
	  }),

/*
 * No source gives the longest erase times of the LE25S81A. Each byte is allowed twice
 * as long as on the LE25S161, so that a sound chip is not taken for a stuck one.
 * Likewise, a short program may take as long as a whole page. Documentation/parts.md
 * has the sources.
 */
LE25_PART("le25s81a",
	  .title = "LE25S81A",
	  .id = { 0x62, 0x16, 0x14 },
	  .device_id = 0x87,
	  .size = SZ_1M,
	  .page_size = 256,
	  .max_hz = 70000000,
	  .protect_size = SZ_64K,
	  .suspend_us = 40,
	  .read_modes = le25s_read_modes,
	  .cycles = {
		[LE25_PROGRAM] = { SPINOR_OP_PP, 140, 500, 160, 0 },
		[LE25_PROGRAM_LOW_POWER] = { LE25_OP_PP_LOW_POWER, 140, 1000, 310, 0 },
		[LE25_ERASE_4K] = { SPINOR_OP_BE_4K, 10000, 240000, .erase_size = SZ_4K },
		[LE25_ERASE_64K] = { SPINOR_OP_SE, 15000, 300000, .erase_size = SZ_64K },
		[LE25_ERASE_CHIP] = { SPINOR_OP_CHIP_ERASE, 120000, 2400000, .erase_size = SZ_1M },
		[LE25_WRITE_STATUS] = { SPINOR_OP_WRSR, 5000, 8000 },
	  }),
