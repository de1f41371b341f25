// SPDX-License-Identifier: GPL-2.0-only
/* Erasing, with the largest commands that fit. */

#include "le25s161.h"

/* Each is quicker than the smaller ones that it replaces. */
static const struct le25_erase_type {
	u32 size;
	u8 opcode;
	u8 addr_bytes;
	enum le25_cycle cycle;
	u32 typical_us;
	u32 max_us;
} le25_erase_types[] = {
	{ LE25_SIZE, SPINOR_OP_CHIP_ERASE, 0, LE25_ERASE_CHIP, 210000, LE25_CHIP_ERASE_MAX_US },
	{ SZ_64K, SPINOR_OP_SE, 3, LE25_ERASE_64K, 15000, 150000 },
	{ SZ_4K, SPINOR_OP_BE_4K, 3, LE25_ERASE_4K, 10000, 120000 },
};

static int le25_erase_block(struct le25 *flash, const struct le25_erase_type *type, u32 addr)
{
	struct spi_mem_op op =
		SPI_MEM_OP(SPI_MEM_OP_CMD(type->opcode, 1),
			   SPI_MEM_OP_ADDR(type->addr_bytes, addr, 1),
			   SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_NO_DATA);
	int ret;

	ret = le25_start_cycle(flash, &op);
	if (ret)
		return ret;

	flash->share.wait = (struct pace_wait){
		&flash->pace[type->cycle], type->typical_us, type->max_us, ktime_get()
	};
	ret = erase_share_wait(&flash->share, addr, type->size, le25_poll, flash);
	ret = le25_end_cycle(flash, ret);
	if (ret)
		return ret;

	if (READ_ONCE(flash->verify_erases)) {
		ret = le25_verify(flash, addr, type->size, NULL);
		if (ret)
			return ret;
	}
	return le25_check_alive(flash);
}

int le25_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	struct le25 *flash = mtd_to_le25(mtd);
	u32 addr = instr->addr, end = addr + instr->len;
	int ret;

	if (!IS_ALIGNED(addr | end, mtd->erasesize))
		return -EINVAL;

	ret = le25_begin_change(flash, addr, instr->len);
	if (ret)
		return ret;

	while (!ret && addr < end) {
		const struct le25_erase_type *type = le25_erase_types;

		while (!IS_ALIGNED(addr, type->size) || type->size > end - addr)
			type++;

		ret = le25_erase_block(flash, type, addr);
		if (ret)
			instr->fail_addr = addr;
		addr += type->size;
	}

	le25_end_change(flash);
	return ret;
}
