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

#include "../compat/spi-message.h"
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

static void le25_init_message(struct le25 *flash, struct le25_message *msg, u32 len, bool receives)
{
	msg->xfer = (struct spi_transfer){
		.tx_buf = flash->tx_buf,
		.rx_buf = receives ? flash->rx_buf : NULL,
		.len = len,
	};
	spi_message_init_with_transfers(&msg->message, &msg->xfer, 1);
}

static void le25_unprepare_message(void *message)
{
	spi_unoptimize_message(message);
}

static int le25_prepare_message(struct le25 *flash, struct le25_message *msg, u32 len,
				bool receives)
{
	struct spi_device *spi = flash->mem->spi;
	int ret;

	le25_init_message(flash, msg, len, receives);
	/* Behind a multiplexer the core leaves this unset, yet needs it to undo its work. */
	msg->message.spi = spi;
	ret = spi_optimize_message(spi, &msg->message);
	if (ret)
		return ret;

	return devm_add_action_or_reset(&spi->dev, le25_unprepare_message, &msg->message);
}

/* Every cycle needs a bare opcode and two status reads, so those messages are made once. */
int le25_prepare_messages(struct le25 *flash)
{
	int ret;

	ret = le25_prepare_message(flash, &flash->opcode_message, 1, false);
	if (ret)
		return ret;

	return le25_prepare_message(flash, &flash->status_message, 2, true);
}

/* Send @len bytes of the transmit buffer. */
static int le25_transfer(struct le25 *flash, u32 len, bool receives)
{
	struct le25_message other, *msg = &other;
	int ret;

	if (len == 1)
		msg = &flash->opcode_message;
	else if (len == 2 && receives)
		msg = &flash->status_message;
	else
		le25_init_message(flash, msg, len, receives);

	/* The core does not do this for a controller that keeps its own queue. */
	msg->message.actual_length = 0;
	ret = spi_sync(flash->mem->spi, &msg->message);
	if (ret)
		return ret;
	return msg->message.actual_length == len ? 0 : -EIO;
}

static int le25_exec_in_one_transfer(struct le25 *flash, const struct spi_mem_op *op)
{
	u32 header = le25_header_len(op), addr = op->addr.val, i;
	bool receives = op->data.dir == SPI_MEM_DATA_IN;
	int ret;

	flash->tx_buf[0] = op->cmd.opcode;
	for (i = op->addr.nbytes; i > 0; i--) {
		flash->tx_buf[i] = addr;
		addr >>= BITS_PER_BYTE;
	}

	if (receives)
		memset(flash->tx_buf + header, 0, op->data.nbytes);
	else if (op->data.nbytes)
		memcpy(flash->tx_buf + header, op->data.buf.out, op->data.nbytes);

	ret = le25_transfer(flash, header + op->data.nbytes, receives);
	if (ret)
		return ret;

	if (receives)
		memcpy(op->data.buf.in, flash->rx_buf + header, op->data.nbytes);
	return 0;
}

/* Send a command. @op must use a single lane throughout, as our own transfers do. */
int le25_exec(struct le25 *flash, struct spi_mem_op *op)
{
	lockdep_assert_held(&flash->share.chip_lock);

	if (flash->one_transfer && le25_fits_one_transfer(flash, op))
		return le25_exec_in_one_transfer(flash, op);
	return spi_mem_exec_op(flash->mem, op);
}
