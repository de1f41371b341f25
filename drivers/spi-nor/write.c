// SPDX-License-Identifier: GPL-2.0-only
/* Programming, page by page. */

#include <linux/string.h>

#include "le25s161.h"

/* Program what one command can take. Returns how much that was, or an error. */
static int le25_program(struct le25 *flash, u32 to, u32 len, const u8 *buf)
{
	enum le25_cycle cycle = READ_ONCE(flash->low_power_program) ?
				LE25_PROGRAM_LOW_POWER : LE25_PROGRAM;
	const struct le25_cycle_type *type = &flash->part->cycles[cycle];
	u32 page_size = flash->base.mtd.writebufsize;
	struct spi_mem_op op =
		SPI_MEM_OP(SPI_MEM_OP_CMD(type->opcode, 1), SPI_MEM_OP_ADDR(3, to, 1),
			   SPI_MEM_OP_NO_DUMMY,
			   SPI_MEM_OP_DATA_OUT(min(len, page_size - to % page_size),
					       flash->write_buf, 1));
	int ret;

	op.data.nbytes = le25_limit_write(flash, op.data.nbytes);
	ret = spi_mem_adjust_op_size(flash->mem, &op);
	if (ret)
		return ret;

	len = op.data.nbytes;
	memcpy(flash->write_buf, buf, len);
	ret = le25_run_cycle(flash, &op, cycle,
			     type->typical_us + type->typical_page_us * len / page_size,
			     type->max_us + type->max_page_us * len / page_size);
	if (ret)
		return ret;

	if (READ_ONCE(flash->verify_writes)) {
		ret = le25_verify(flash, to, len, buf);
		if (ret)
			return ret;
	}
	return len;
}

int le25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	struct le25 *flash = mtd_to_le25(mtd);
	u32 done = 0;
	int ret;

	ret = le25_begin_change(flash, to, len);
	if (ret)
		return ret;

	while (done < len) {
		ret = le25_program(flash, to + done, len - done, buf + done);
		if (ret < 0)
			break;

		/*
		 * A dead data line can fake the read-back of a page. So a page is
		 * counted only when the chip has answered again, for the next one.
		 */
		*retlen = done;
		done += ret;

		/* Let readers in. */
		mutex_unlock(&flash->share.chip_lock);
		mutex_lock(&flash->share.chip_lock);
	}

	if (ret >= 0)
		ret = le25_check_alive(flash);
	if (!ret)
		*retlen = len;

	le25_end_change(flash);
	return ret;
}
