// SPDX-License-Identifier: GPL-2.0-only
/* One message on the SPI bus. */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../compat/spi.h"
#include "bus.h"

/* m95_bus_free() must follow, even after a failure. */
int m95_bus_init(struct m95_bus *bus, struct spi_mem *mem, u8 addr_bytes)
{
	bus->mem = mem;
	bus->addr_bytes = addr_bytes;
	bus->header = kmalloc(1 + addr_bytes, GFP_KERNEL);
	bus->out = kmalloc(M95_MAX_DATA, GFP_KERNEL);
	bus->in = kmalloc(M95_MAX_DATA, GFP_KERNEL);
	if (!bus->header || !bus->out || !bus->in)
		return -ENOMEM;
	return 0;
}

void m95_bus_free(struct m95_bus *bus)
{
	kfree(bus->in);
	kfree(bus->out);
	kfree(bus->header);
}

static void m95_bus_describe(struct m95_bus *bus, struct spi_mem_op *op, u8 opcode, u32 addr,
			     enum spi_mem_data_dir dir, u32 len)
{
	*op = (struct spi_mem_op)SPI_MEM_OP(SPI_MEM_OP_CMD(opcode, 1), SPI_MEM_OP_NO_ADDR,
					    SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_NO_DATA);
	if (addr != M95_NO_ADDR) {
		op->addr.nbytes = bus->addr_bytes;
		op->addr.buswidth = 1;
		op->addr.val = addr;
	}
	if (!len)
		return;

	op->data.dir = dir;
	op->data.buswidth = 1;
	op->data.nbytes = min_t(u32, len, M95_MAX_DATA);
	if (dir == SPI_MEM_DATA_IN)
		op->data.buf.in = bus->in;
	else
		op->data.buf.out = bus->out;
}

/*
 * spi_mem_exec_op() could build these transfers too. But it allocates memory
 * for each message, and that can block for longer than a failing supply lasts.
 */
static int m95_bus_transfer(struct m95_bus *bus, const struct spi_mem_op *op)
{
	struct spi_transfer xfers[] = {
		{ .tx_buf = bus->header, .len = 1 + op->addr.nbytes },
		{ .len = op->data.nbytes },
	};
	u32 addr = op->addr.val;
	unsigned int i;

	bus->header[0] = op->cmd.opcode;
	for (i = op->addr.nbytes; i > 0; i--) {
		bus->header[i] = addr;
		addr >>= BITS_PER_BYTE;
	}

	if (op->data.dir == SPI_MEM_DATA_IN)
		xfers[1].rx_buf = bus->in;
	else
		xfers[1].tx_buf = bus->out;
	return spi_sync_transfer(bus->mem->spi, xfers, op->data.nbytes ? 2 : 1);
}

static int m95_bus_exec(struct m95_bus *bus, const struct spi_mem_op *op)
{
	struct spi_device *spi = bus->mem->spi;
	const struct spi_controller_mem_ops *mem_ops = spi->controller->mem_ops;

	/* A controller's own operations cannot drive a GPIO as chip select. */
	if (mem_ops && mem_ops->exec_op && !spi_get_csgpiod(spi, 0))
		return spi_mem_exec_op(bus->mem, op);
	return m95_bus_transfer(bus, op);
}

/* How long a command with an address and @len bytes of data takes on the wire. */
u32 m95_bus_time_us(const struct m95_bus *bus, u32 len)
{
	u32 bits = (1 + bus->addr_bytes + len) * BITS_PER_BYTE;

	return div_u64(mul_u32_u32(bits, USEC_PER_SEC), bus->mem->spi->max_speed_hz) + 1;
}

/* Returns how many of @len bytes the controller can send in one message, or an error. */
int m95_bus_fit(struct m95_bus *bus, u8 opcode, u32 addr, u32 len)
{
	struct spi_mem_op op;
	int ret;

	m95_bus_describe(bus, &op, opcode, addr, SPI_MEM_DATA_OUT, len);
	ret = spi_mem_adjust_op_size(bus->mem, &op);
	if (ret)
		return ret;
	return op.data.nbytes;
}

/* Send a command with as much data as m95_bus_fit() allows. NULL stands for bytes of FFh. */
int m95_bus_send(struct m95_bus *bus, u8 opcode, u32 addr, const u8 *data, u32 len)
{
	struct spi_mem_op op;

	m95_bus_describe(bus, &op, opcode, addr, SPI_MEM_DATA_OUT, len);
	if (data)
		memcpy(bus->out, data, op.data.nbytes);
	else
		memset(bus->out, 0xff, op.data.nbytes);
	return m95_bus_exec(bus, &op);
}

/* Send a command and receive up to @len bytes. Returns how many came, or an error. */
int m95_bus_receive(struct m95_bus *bus, u8 opcode, u32 addr, u8 *buf, u32 len)
{
	struct spi_mem_op op;
	int ret;

	m95_bus_describe(bus, &op, opcode, addr, SPI_MEM_DATA_IN, len);
	ret = spi_mem_adjust_op_size(bus->mem, &op);
	if (ret)
		return ret;

	ret = m95_bus_exec(bus, &op);
	if (ret)
		return ret;

	memcpy(buf, bus->in, op.data.nbytes);
	return op.data.nbytes;
}
