// SPDX-License-Identifier: GPL-2.0-only
/* One command, and one write cycle. */

#include <linux/gpio/consumer.h>
#include <linux/string.h>

#include "../compat/spi.h"
#include "event.h"

#define M95_WP_HOLD_NS		100
#define M35_FAST_PROGRAM_US	1000

/*
 * On an ordinary controller spi_mem_exec_op() allocates, which can block for
 * longer than a failing supply lasts. While a record is armed, this does the
 * same job without, for whoever holds the lock.
 */
static int m95_exec_plain(struct m95 *m95, const struct spi_mem_op *op)
{
	struct spi_transfer xfers[] = {
		{ .tx_buf = m95->header, .len = 1 + op->addr.nbytes },
		{ .len = op->data.nbytes },
	};

	m95->header[0] = op->cmd.opcode;
	m95->header[1] = op->addr.val >> 8;
	m95->header[2] = op->addr.val;
	if (op->data.dir == SPI_MEM_DATA_IN)
		xfers[1].rx_buf = m95->buf;
	else
		xfers[1].tx_buf = m95->buf;
	return spi_sync_transfer(m95->mem->spi, xfers, op->data.nbytes ? 2 : 1);
}

static int m95_exec(struct m95 *m95, struct spi_mem_op *op)
{
	struct spi_device *spi = m95->mem->spi;
	const struct spi_controller_mem_ops *mem_ops = spi->controller->mem_ops;
	bool native = mem_ops && mem_ops->exec_op && !spi_get_csgpiod(spi, 0);

	lockdep_assert_held(&m95->lock);

	if (!native && m95->event && m95->event->state == M35_EVENT_ARMED)
		return m95_exec_plain(m95, op);
	return spi_mem_exec_op(m95->mem, op);
}

/* Describe a command on @m95->buf, cut down to what the controller takes at once. */
static int m95_prepare(struct m95 *m95, struct spi_mem_op *op, u8 opcode, u32 addr,
		       enum spi_mem_data_dir dir, u32 len)
{
	*op = (struct spi_mem_op)SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1), SPI_MEM_OP_NO_ADDR,
					    SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_NO_DATA);
	if (addr != M95_NO_ADDR) {
		op->addr.nbytes = 2;
		op->addr.buswidth = 1;
		op->addr.val = addr;
	}
	if (!len)
		return 0;

	op->data.dir = dir;
	op->data.buswidth = 1;
	op->data.nbytes = min_t(u32, len, M95_MAX_PAGE_SIZE);
	op->data.buf.in = m95->buf;
	return spi_mem_adjust_op_size(m95->mem, op);
}

/* Read up to @len bytes into @m95->buf. Returns how many, or an error. */
int m95_fetch(struct m95 *m95, u8 opcode, u32 addr, u32 len)
{
	struct spi_mem_op op;

	return m95_prepare(m95, &op, opcode, addr, SPI_MEM_DATA_IN, len) ?:
	       m95_exec(m95, &op) ?: op.data.nbytes;
}

static int m95_command(struct m95 *m95, u8 opcode)
{
	return m95_fetch(m95, opcode, M95_NO_ADDR, 0);
}

/* Update @m95->status. One that the chip cannot have sent gives -EIO. */
int m95_read_status(struct m95 *m95)
{
	int ret = m95_fetch(m95, M95_OP_RDSR, M95_NO_ADDR, 1);

	if (ret < 0)
		return ret;
	m95->status = m95->buf[0];
	return m95->status & m95->part->status_zeros ? -EIO : 0;
}

static int m95_poll(void *data)
{
	struct m95 *m95 = data;

	return m95_read_status(m95) ?: m95->status & M95_SR_WIP;
}

static int m95_count_timeout(struct m95 *m95, int ret)
{
	if (ret == -ETIMEDOUT) {
		m95->count.timeouts++;
		dev_err_ratelimited(m95->dev, "still busy (status %02x)\n", m95->status);
	}
	return ret;
}

/* Wait until the chip is idle, with @m95->status up to date. */
int m95_ready(struct m95 *m95)
{
	s64 doubt_us = ktime_us_delta(m95->doubt_until, ktime_get());
	int ret;

	if (doubt_us > 0)
		pace_sleep(doubt_us + 1, NULL);

	ret = m95_poll(m95);
	if (ret > 0)
		ret = pace_wait_unknown(M95_CYCLE_US, m95_poll, m95);
	return m95_count_timeout(m95, ret);
}

/* Every request starts here, so none depends on how the one before it ended. */
int m95_begin(struct m95 *m95)
{
	int ret;

	rt_mutex_lock(&m95->lock);
	ret = m95->blocked ?: m95_ready(m95) ?: m35_attend(m95);
	if (ret)
		m95_end(m95);
	return ret;
}

void m95_end(struct m95 *m95)
{
	rt_mutex_unlock(&m95->lock);
}

static int m95_set_latch(struct m95 *m95, bool enable)
{
	int ret;

	ret = m95_command(m95, enable ? M95_OP_WREN : M95_OP_WRDI) ?: m95_read_status(m95);
	if (ret)
		return ret;
	return (m95->status & (M95_SR_WEL | M95_SR_WIP)) == (enable ? M95_SR_WEL : 0) ? 0 : -EIO;
}

/*
 * A data line that is stuck reads as a chip full of 00h or FFh. Only a latch
 * that follows its commands shows that what was read came from a chip.
 */
int m95_check_alive(struct m95 *m95)
{
	return m95_set_latch(m95, true) ?: m95_set_latch(m95, false);
}

/* W is low except between these two calls, which nest. */
void m95_release_wp(struct m95 *m95)
{
	if (m95->wp && !m95->wp_releases++) {
		gpiod_set_value_cansleep(m95->wp, 0);
		ndelay(M95_WP_HOLD_NS);
	}
}

void m95_assert_wp(struct m95 *m95)
{
	if (m95->wp && !--m95->wp_releases) {
		ndelay(M95_WP_HOLD_NS);
		gpiod_set_value_cansleep(m95->wp, 1);
	}
}

/* Can protection that shows only now explain why the chip ignored @opcode? */
static bool m95_was_protected(const struct m95 *m95, u8 opcode)
{
	/* While W is low, the size of the event sector reads as 0. */
	if (m95->part->has_event_sector)
		return !(m95->status & M35_SR_PAGES);
	if (opcode == M95_OP_WRSR)
		return m95->status & M95_SR_SRWD;
	return opcode == M95_OP_WRITE_ID_PAGE && (m95->status & M95_SR_BP) == M95_SR_BP;
}

static int m95_refused(struct m95 *m95, u8 opcode)
{
	m95_command(m95, M95_OP_WRDI);
	return m95_was_protected(m95, opcode) ? -EROFS : -EIO;
}

/*
 * The chip clears WEL at the end of a cycle and keeps it if it ignores the
 * command. Seen set before and clear after, WEL proves that the cycle ran,
 * however late the first poll comes.
 */
static int m95_run_cycle(struct m95 *m95, struct spi_mem_op *op, const u8 *data)
{
	bool fast = op->cmd.opcode == M35_OP_PROGRAM;
	struct pace_wait wait = {
		.pace = fast ? &m95->program_pace : &m95->pace,
		.typical_us = fast ? M35_FAST_PROGRAM_US : M95_CYCLE_US,
		.max_us = M95_CYCLE_US,
	};
	int ret;

	ret = m95_set_latch(m95, true);
	if (ret)
		return ret;

	/* With no event sector at address 0, this would erase the whole chip. */
	if (op->cmd.opcode == M35_OP_SECTOR_ERASE && !(m95->status & M35_SR_PAGES))
		return m95_refused(m95, op->cmd.opcode);

	if (data)
		memcpy(m95->buf, data, op->data.nbytes);
	else
		memset(m95->buf, 0xff, op->data.nbytes);

	ret = m95_exec(m95, op);
	wait.start = ktime_get();
	if (!ret)
		ret = m95_count_timeout(m95, pace_wait(&wait, NULL, m95_poll, m95));
	if (!ret && m95->status & M95_SR_WEL)
		return m95_refused(m95, op->cmd.opcode);

	m95->count.write_cycles++;
	/* RESET clears WIP while the cycle goes on. */
	if (m95->part->has_event_sector && ret)
		m95->doubt_until = ktime_add_us(wait.start, M95_CYCLE_US);
	return ret;
}

/**
 * m95_cycle() - run a command that changes the chip, and wait for it
 * @m95: the chip
 * @opcode: the command
 * @addr: its address, or M95_NO_ADDR
 * @data: its data, or NULL for FFh
 * @len: of @data; must not cross a page
 *
 * Return: how many bytes the controller took, or an error.
 */
int m95_cycle(struct m95 *m95, u8 opcode, u32 addr, const u8 *data, u32 len)
{
	bool needs_wp = m95->part->has_event_sector || opcode == M95_OP_WRSR;
	struct spi_mem_op op;
	int ret;

	ret = m35_attend(m95) ?: m95_prepare(m95, &op, opcode, addr, SPI_MEM_DATA_OUT, len);
	if (ret)
		return ret;

	/* Split between words: a second program would break a word's ECC. */
	if (opcode == M35_OP_PROGRAM && op.data.nbytes < len) {
		u32 end = round_down(addr + op.data.nbytes, M35_WORD_SIZE);

		if (end <= addr)
			return -EOPNOTSUPP;
		op.data.nbytes = end - addr;
	}

	if (needs_wp)
		m95_release_wp(m95);
	ret = m95_run_cycle(m95, &op, data);
	if (needs_wp)
		m95_assert_wp(m95);
	return ret ?: op.data.nbytes;
}
