// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programming. A write is cut into batches. Each batch is programmed page by page
 * and then read back as a whole, since one long read costs less than many short ones.
 */

#include <linux/string.h>

#include "le25s161.h"

#define LE25_BATCH_SIZE	LE25_BUF_SIZE

/* How many of @len bytes at @to one command can program. Returns that, or an error. */
static int le25_fit_program(struct le25 *flash, struct spi_mem_op *op, u32 to, u32 len)
{
	u32 page_size = flash->base.mtd.writebufsize;
	int ret;

	op->addr.val = to;
	op->data.nbytes = le25_limit_write(flash, min(len, page_size - to % page_size));
	ret = spi_mem_adjust_op_size(flash->mem, op);
	if (ret)
		return ret;
	return op->data.nbytes;
}

/*
 * Programming FFh changes no cell, but takes as long as any other byte. So narrow
 * @op down to what lies between the FFh at the two ends of its data, @buf, which is
 * not all FFh. Some controllers can send only certain lengths; @op then stays whole.
 */
static void le25_trim_program(struct le25 *flash, struct spi_mem_op *op, const u8 *buf)
{
	struct spi_mem_op trimmed = *op;
	int first = 0, end = op->data.nbytes;

	while (buf[first] == 0xff)
		first++;
	while (buf[end - 1] == 0xff)
		end--;
	if (end - first == op->data.nbytes)
		return;

	if (le25_fit_program(flash, &trimmed, op->addr.val + first, end - first) == end - first)
		*op = trimmed;
}

/* Program as many of @len bytes as one command can take. Returns that count, or an error. */
static int le25_program(struct le25 *flash, u32 to, u32 len, const u8 *buf)
{
	enum le25_cycle cycle = READ_ONCE(flash->low_power_program) ?
				LE25_PROGRAM_LOW_POWER : LE25_PROGRAM;
	const struct le25_cycle_type *type = &flash->part->cycles[cycle];
	u32 page_size = flash->base.mtd.writebufsize;
	struct spi_mem_op op =
		SPI_MEM_OP(SPI_MEM_OP_CMD(type->opcode, 1), SPI_MEM_OP_ADDR(3, to, 1),
			   SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_DATA_OUT(0, flash->write_buf, 1));
	int taken, ret;
	u32 sent;

	taken = le25_fit_program(flash, &op, to, len);
	if (taken < 0)
		return taken;

	/* A blank page needs no cycle. The read-back still finds any data in its place. */
	if (!memchr_inv(buf, 0xff, taken))
		return taken;

	le25_trim_program(flash, &op, buf);
	sent = op.data.nbytes;
	memcpy(flash->write_buf, buf + (op.addr.val - to), sent);
	ret = le25_run_cycle(flash, &op, cycle,
			     type->typical_us + type->typical_page_us * sent / page_size,
			     type->max_us + type->max_page_us * sent / page_size);
	if (ret)
		return ret;
	return taken;
}

/*
 * Check @len bytes that have been programmed, and add those that are on the chip to
 * @retlen. If a byte is wrong, nothing of its page counts.
 */
static int le25_confirm(struct le25 *flash, u32 to, u32 len, const u8 *buf, size_t *retlen)
{
	ssize_t right = len;
	int ret;

	if (READ_ONCE(flash->verify_writes)) {
		right = le25_verify(flash, to, len, buf);
		if (right < 0)
			return right;
	}

	/* A dead data line can fake both the end of a cycle and the read-back. */
	ret = le25_check_alive(flash);
	if (ret)
		return ret;

	if (right < len) {
		u32 bad_page = round_down(to + (u32)right, flash->base.mtd.writebufsize);

		*retlen += max(bad_page, to) - to;
		return -EIO;
	}
	*retlen += len;
	return 0;
}

static int le25_write_batch(struct le25 *flash, u32 to, u32 len, const u8 *buf, size_t *retlen)
{
	u32 done;
	int n;

	for (done = 0; done < len; done += n) {
		n = le25_program(flash, to + done, len - done, buf + done);
		if (n < 0) {
			/* The pages before this one count, if the chip can still show them. */
			if (done && !le25_ready(flash))
				le25_confirm(flash, to, done, buf, retlen);
			return n;
		}

		/*
		 * Drop the lock between two pages, so that a long write does not hold up
		 * readers.
		 */
		mutex_unlock(&flash->share.chip_lock);
		mutex_lock(&flash->share.chip_lock);
	}
	return le25_confirm(flash, to, len, buf, retlen);
}

int le25_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen, const u8 *buf)
{
	struct le25 *flash = mtd_to_le25(mtd);
	int ret;

	ret = le25_begin_change(flash, to, len);
	if (ret)
		return ret;

	while (!ret && *retlen < len) {
		u32 at = to + *retlen;
		/* A batch ends where a page does, so that no page takes two cycles. */
		u32 n = min_t(u32, len - *retlen, LE25_BATCH_SIZE - at % mtd->writebufsize);

		ret = le25_write_batch(flash, at, n, buf + *retlen, retlen);
	}

	le25_end_change(flash);
	return ret;
}
