/* SPDX-License-Identifier: GPL-2.0-only */
/* The models of onsemi's LE25S flashes. What differs between them is a struct le25_part. */
#ifndef EMU_LE25S161_H
#define EMU_LE25S161_H

#include "chip.h"

/* In us: a fixed part, and for a program the part that a whole page adds. */
struct le25_time {
	u32 typ, max;
	u32 typ_page, max_page;
};

/**
 * struct le25_part - the figures of one model
 * @jedec_id: its three bytes
 * @device_id: the answer to ABh
 * @bp_whole: the lowest value of the BP bits that protects everything
 * @has_d7: whether D7h is a second opcode for the small sector erase
 * @wake_us: from ABh until it hears commands again
 * @program: by 02h
 * @low_power_program: by 0Ah
 * @small_sector_erase: of 4 KiB
 * @sector_erase: of 64 KiB
 * @chip_erase: of everything
 * @write_status: by 01h
 * @sfdp_space: the size at which SFDP addresses wrap
 * @sfdp_times: the basic table's word for page size, program and chip erase times
 * @sfdp_power_down: its word for deep power-down
 */
struct le25_part {
	u32 jedec_id;
	u8 device_id;
	u8 bp_whole;
	bool has_d7;
	u32 wake_us;
	struct le25_time program;
	struct le25_time low_power_program;
	struct le25_time small_sector_erase;
	struct le25_time sector_erase;
	struct le25_time chip_erase;
	struct le25_time write_status;
	u32 sfdp_space;
	u32 sfdp_times;
	u32 sfdp_power_down;
};

static inline const struct le25_part *le25_part(const struct emu_chip *chip)
{
	return chip->model->part;
}

/* Each byte of the setting "lacks" is an opcode that this chip does not have. */
static inline bool le25_lacks(const struct emu_chip *chip, u8 opcode)
{
	u32 lacks;

	for (lacks = chip->set.lacks; lacks; lacks >>= 8)
		if ((lacks & 0xff) == opcode)
			return true;
	return false;
}

extern const struct emu_serial emu_le25_serial;

const char *emu_le25_state(struct emu_chip *chip);
u8 emu_le25_sfdp(const struct emu_chip *chip, u32 addr);

#endif
