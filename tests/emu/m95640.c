// SPDX-License-Identifier: GPL-2.0-only
/* Model of the ST M95640 and M95640-D: 8 KiB of SPI EEPROM. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "chip.h"

#define SIZE		SZ_8K
#define PAGE		32
#define MAX_HZ		20000000

#define SR_BP(status)	((status) >> 2 & 3)
#define SR_SRWD		BIT(7)
#define SR_NONVOLATILE	0x8c
#define BP_ALL		3

#define ADDRESS_LOCK	BIT(10)
#define DATA_LOCK	BIT(1)

/* The datasheet gives no typical time. */
static u64 write_time(struct emu_chip *chip)
{
	return emu_busy_time(chip, 5 * NSEC_PER_MSEC, 5 * NSEC_PER_MSEC);
}

static void send_status(struct emu_chip *chip, u32 index, u8 *buf, u32 len)
{
	*buf = (chip->nv->status & SR_NONVOLATILE) |
	       emu_serial_status(chip, chip->cycle.kind);
}

static void write_status(struct emu_chip *chip)
{
	if (chip->nv->status & SR_SRWD && !chip->pins[PIN_WP])
		chip->count.refused++;
	else
		emu_cycle_start_register(chip, &chip->nv->status,
					 chip->frame.data[0] & SR_NONVOLATILE,
					 write_time(chip));
}

static void write_array(struct emu_chip *chip)
{
	static const u32 protected_from[] = { SIZE, 0x1800, 0x1000, 0 };
	u32 addr = emu_serial_address(chip);

	if (addr >= protected_from[SR_BP(chip->nv->status)])
		chip->count.refused++;
	else
		emu_serial_start_page(chip, CYCLE_WRITE, chip->array, addr, PAGE,
				      write_time(chip));
}

static void send_id(struct emu_chip *chip, u32 index, u8 *buf, u32 len)
{
	u32 addr = chip->frame.addr % PAGE + index;

	if (chip->frame.addr & ADDRESS_LOCK) {
		/* Only the lowest bit is defined. */
		memset(buf, 0xa4 | !!chip->nv->id_locked, len);
	} else if (addr + len > PAGE) {
		emu_breach(chip, BREACH_PAGE_WRAP, "read beyond the ID page");
		prandom_bytes_state(&chip->random, buf, len);
	} else {
		memcpy(buf, chip->nv->id_page + addr, len);
	}
}

static void lock_id(struct emu_chip *chip)
{
	if (chip->frame.len != 1)
		emu_breach(chip, BREACH_LENGTH, "Lock ID with %u bytes", chip->frame.len);
	else if (!(chip->frame.data[0] & DATA_LOCK))
		emu_breach(chip, BREACH_DATA, "Lock ID with %02Xh", chip->frame.data[0]);
	else if (SR_BP(chip->nv->status) == BP_ALL)
		chip->count.refused++;
	else
		emu_cycle_start_register(chip, &chip->nv->id_locked, 1, write_time(chip));
}

static void write_id(struct emu_chip *chip)
{
	if (chip->frame.addr & ADDRESS_LOCK)
		lock_id(chip);
	else if (chip->nv->id_locked ||
		 (chip->set.id_page_obeys_bp && SR_BP(chip->nv->status) == BP_ALL))
		chip->count.refused++;
	else
		emu_serial_start_page(chip, CYCLE_WRITE, chip->nv->id_page,
				      chip->frame.addr % PAGE, PAGE, write_time(chip));
}

#define ID_PAGE_INSNS	2

static const struct emu_insn insns[] = {
	{ .opcode = 0x05, .flags = INSN_WHILE_BUSY | INSN_STATUS, .send = send_status },
	{ .opcode = 0x06, .run = emu_serial_write_enable },
	{ .opcode = 0x04, .run = emu_serial_write_disable },
	INSN_CHANGE(0x01, 0, 1, write_status),
	{ .opcode = 0x03, .address_bytes = 2, .send = emu_serial_send_array },
	INSN_CHANGE(0x02, 2, U32_MAX, write_array),
	/* The -D part only */
	{ .opcode = 0x83, .address_bytes = 2, .send = send_id },
	INSN_CHANGE(0x82, 2, U32_MAX, write_id),
};

static const struct emu_serial plain_serial = {
	.insns = insns,
	.count = ARRAY_SIZE(insns) - ID_PAGE_INSNS,
	.max_hz = MAX_HZ,
};

static const struct emu_serial id_page_serial = {
	.insns = insns,
	.count = ARRAY_SIZE(insns),
	.max_hz = MAX_HZ,
};

const struct emu_model emu_m95640 = {
	.name = "m95640",
	.size = SIZE,
	.wear_unit = 4,
	.torn_unit = 4,
	.serial = &plain_serial,
};

const struct emu_model emu_m95640_d = {
	.name = "m95640-d",
	.size = SIZE,
	.wear_unit = 4,
	.torn_unit = 4,
	.serial = &id_page_serial,
};
