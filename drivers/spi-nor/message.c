// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sending one command, other than a read of the array.
 *
 * For a controller that has no flash engine, spi-mem allocates a buffer, and makes
 * separate transfers of the opcode, the address and the data. The chip is idle while
 * all that goes on between two pages. So such a controller gets each command from us
 * as one transfer, which receives the answer as well.
 */

#include <linux/string.h>

#include "le25s161.h"

static u32 le25_header_len(const struct spi_mem_op *op)
{
	return op->cmd.nbytes + op->addr.nbytes;
}

static bool le25_fits_one_transfer(struct le25 *flash, const struct spi_mem_op *op)
{
	u32 len = le25_header_len(op) + op->data.nbytes;
	u32 room = op->data.dir == SPI_MEM_DATA_IN ? LE25_RX_SIZE : LE25_TX_SIZE;

	return !op->dummy.nbytes && len <= room && len <= spi_max_transfer_size(flash->mem->spi);
}

static int le25_exec_in_one_transfer(struct le25 *flash, const struct spi_mem_op *op)
{
	u32 header = le25_header_len(op), addr = op->addr.val, i;
	struct spi_transfer xfer = { .tx_buf = flash->tx_buf, .len = header + op->data.nbytes };
	struct spi_message message;
	int ret;

	flash->tx_buf[0] = op->cmd.opcode;
	for (i = op->addr.nbytes; i > 0; i--) {
		flash->tx_buf[i] = addr;
		addr >>= BITS_PER_BYTE;
	}

	if (op->data.dir == SPI_MEM_DATA_OUT) {
		memcpy(flash->tx_buf + header, op->data.buf.out, op->data.nbytes);
	} else if (op->data.dir == SPI_MEM_DATA_IN) {
		memset(flash->tx_buf + header, 0, op->data.nbytes);
		xfer.rx_buf = flash->rx_buf;
	}

	spi_message_init_with_transfers(&message, &xfer, 1);
	ret = spi_sync(flash->mem->spi, &message);
	if (ret)
		return ret;
	if (message.actual_length != xfer.len)
		return -EIO;

	if (xfer.rx_buf)
		memcpy(op->data.buf.in, flash->rx_buf + header, op->data.nbytes);
	return 0;
}

/* All of @op is on one lane. */
int le25_exec(struct le25 *flash, struct spi_mem_op *op)
{
	lockdep_assert_held(&flash->share.chip_lock);

	if (flash->one_transfer && le25_fits_one_transfer(flash, op))
		return le25_exec_in_one_transfer(flash, op);
	return spi_mem_exec_op(flash->mem, op);
}
