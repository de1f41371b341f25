// SPDX-License-Identifier: GPL-2.0-only
/* Block protection. The status register is its only record. */

#include <linux/bitfield.h>

#include "../common/protect.h"
#include "le25s161.h"

#define LE25_BLOCK_SIZE		SZ_64K
#define LE25_BLOCKS		(LE25_SIZE / LE25_BLOCK_SIZE)
#define LE25_SR_LEVEL		(LE25_SR_TB | LE25_SR_BP)
#define LE25_SR_WRITABLE	(SR_SRWD | LE25_SR_LEVEL)

#define LE25_WRSR_TYPICAL_US	5000
#define LE25_WRSR_MAX_US	8000

static u32 le25_protected_blocks(u8 status)
{
	u32 count = min_t(u32, BIT(FIELD_GET(LE25_SR_BP, status)) / 2, LE25_BLOCKS);

	if (status & LE25_SR_TB)
		return protect_span(0, count);
	return protect_span(LE25_BLOCKS - count, LE25_BLOCKS);
}

/*
 * Take the chip for oneself, idle and with @flash->status up to date, unless a
 * part of the range is protected. le25_end_change() undoes a success.
 */
int le25_begin_change(struct le25 *flash, u32 from, u32 len)
{
	int ret;

	ret = le25_get(flash);
	if (ret)
		return ret;

	mutex_lock(&flash->share.change_lock);
	mutex_lock(&flash->share.chip_lock);
	ret = le25_ready(flash);
	if (!ret && le25_protected_blocks(flash->status) &
		    protect_touched(LE25_BLOCK_SIZE, from, len))
		ret = -EROFS;
	if (ret)
		le25_end_change(flash);
	return ret;
}

void le25_end_change(struct le25 *flash)
{
	mutex_unlock(&flash->share.chip_lock);
	mutex_unlock(&flash->share.change_lock);
	le25_put(flash);
}

/* The chip takes exactly one data byte, where the spi-nor core would send two. */
static int le25_write_status(struct wp_pin *wp, u8 value)
{
	struct le25 *flash = container_of(wp, struct le25, wp);
	struct spi_mem_op op =
		SPI_MEM_OP(SPI_MEM_OP_CMD(SPINOR_OP_WRSR, 1), SPI_MEM_OP_NO_ADDR,
			   SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_DATA_OUT(1, flash->write_buf, 1));
	int ret;

	flash->write_buf[0] = value;
	ret = le25_run_cycle(flash, &op, LE25_WRITE_STATUS, LE25_WRSR_TYPICAL_US,
			     LE25_WRSR_MAX_US);

	/* If the chip ignored the command while SRWP is set, something holds WP low. */
	if (ret == -EIO && (flash->status & (SR_SRWD | SR_WEL | SR_WIP)) == (SR_SRWD | SR_WEL))
		return -EROFS;
	if (ret)
		return ret;
	return (flash->status & LE25_SR_WRITABLE) == value ? 0 : -EIO;
}

static int le25_protect(struct le25 *flash, u32 blocks)
{
	u8 old = flash->status & LE25_SR_WRITABLE, value = old & LE25_SR_LEVEL;
	int ret;

	if (le25_protected_blocks(value) != blocks) {
		for (value = 0; le25_protected_blocks(value) != blocks; value += SR_BP0)
			if (value == LE25_SR_LEVEL)
				return -EINVAL;
	}

	ret = wp_pin_protect(&flash->wp, old, value, blocks,
			     !(le25_protected_blocks(old) & ~blocks));
	if (ret)
		return ret;

	return le25_check_alive(flash);
}

static int le25_change_lock(struct le25 *flash, u32 ofs, u32 len, bool lock)
{
	u32 blocks;
	int ret;

	if (!(flash->base.mtd.flags & MTD_WRITEABLE))
		return -EROFS;

	ret = le25_begin_change(flash, 0, 0);
	if (ret)
		return ret;

	blocks = le25_protected_blocks(flash->status);
	ret = protect_change(&blocks, LE25_BLOCK_SIZE, ofs, len, lock);
	if (!ret)
		ret = le25_protect(flash, blocks);
	le25_end_change(flash);
	return ret;
}

int le25_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return le25_change_lock(mtd_to_le25(mtd), ofs, len, true);
}

int le25_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return le25_change_lock(mtd_to_le25(mtd), ofs, len, false);
}

int le25_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct le25 *flash = mtd_to_le25(mtd);
	int ret;

	ret = le25_begin_change(flash, 0, 0);
	if (ret)
		return ret;

	ret = !(protect_touched(LE25_BLOCK_SIZE, ofs, len) &
		~le25_protected_blocks(flash->status));
	le25_end_change(flash);
	return ret;
}

int le25_protect_init(struct le25 *flash)
{
	flash->wp.write_status = le25_write_status;
	return wp_pin_claim(&flash->wp, flash->nor.dev);
}
