// SPDX-License-Identifier: GPL-2.0-only
/* The SPI controller. It charges the bus time and checks its clients' buffers. */

#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/mm.h>
#include <linux/mod_devicetable.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi-mem.h>
#include <linux/spi/spi.h>

#include "board.h"

/* Longer transfers sleep, as with DMA; shorter ones spin, as with PIO. */
#define DMA_THRESHOLD_NS	(50 * NSEC_PER_USEC)

/* Those up to max_hz take effect when the controller is bound anew. */
static struct spi_traits {
	u32 half_duplex;
	u32 single_lane;
	u32 mem_only;
	u32 max_hz;
	u32 max_transfer;
	u32 max_message;
	u32 dma_align;
	u32 fail_transfer;
	u32 fail_late;
	u32 transfers;
} traits;

/* The controller's own fault has cut the current command short. */
static bool faulted;

void emu_wait_until(u64 ns)
{
	s64 left = ns - emu_clock();

	if (left > DMA_THRESHOLD_NS) {
		ktime_t timeout = left;

		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&timeout, HRTIMER_MODE_REL);
	}
	emu_spin_until(ns);
}

static struct emu_chip *chip_of(struct spi_device *spi)
{
	return &emu_chips[spi_get_chipselect(spi, 0)];
}

static size_t max_transfer_size(struct spi_device *spi)
{
	return traits.max_transfer ?: SIZE_MAX;
}

static size_t max_message_size(struct spi_device *spi)
{
	return traits.max_message ?: SIZE_MAX;
}

static void object(struct emu_chip *chip, enum emu_breach kind, const char *what, u32 len)
{
	unsigned long flags = emu_lock(chip);

	emu_breach(chip, kind, "%s, %u bytes", what, len);
	emu_unlock(chip, flags);
}

static void check_buffer(struct emu_chip *chip, const void *buf, u32 len, bool received)
{
	u32 align = traits.dma_align;

	if (!buf)
		return;
	if (object_is_on_stack(buf))
		object(chip, BREACH_DMA, "on the stack", len);
	else if (!virt_addr_valid(buf))
		object(chip, BREACH_DMA, "outside the linear map", len);
	else if (received && align && len >= align && (unsigned long)buf % align)
		object(chip, BREACH_DMA, "not aligned", len);
}

static int check_size(struct spi_device *spi, const char *what, u32 len, size_t max)
{
	if (len <= max)
		return 0;
	object(chip_of(spi), BREACH_TRANSFER_SIZE, what, len);
	return -EMSGSIZE;
}

static int shift(struct spi_device *spi, const struct emu_burst *burst)
{
	bool fails = traits.fail_transfer && !--traits.fail_transfer;

	traits.transfers++;
	if (!fails || traits.fail_late)
		emu_wait_until(emu_serial_shift(chip_of(spi), burst));
	faulted |= fails;
	return fails ? -ECOMM : 0;
}

static void set_cs(struct spi_device *spi, bool high)
{
	struct emu_chip *chip = chip_of(spi);
	unsigned long flags;
	u32 hold_off_us;

	if (!high) {
		emu_serial_select(chip, spi->mode);
		return;
	}
	emu_serial_deselect(chip, faulted ? END_BY_FAULT : END_CLEAN);
	faulted = false;

	if (!READ_ONCE(chip->set.hold_off_us))
		return;
	flags = emu_lock(chip);
	hold_off_us = emu_take_hold_off(chip);
	emu_unlock(chip, flags);
	fsleep(hold_off_us);
}

static int prepare_message(struct spi_controller *ctlr, struct spi_message *msg)
{
	return check_size(msg->spi, "message", msg->frame_length, max_message_size(msg->spi));
}

static int transfer_one(struct spi_controller *ctlr, struct spi_device *spi,
			struct spi_transfer *xfer)
{
	const struct emu_burst burst = {
		.tx = xfer->tx_buf,
		.rx = xfer->rx_buf,
		.len = xfer->len,
		.lanes = xfer->tx_buf ? xfer->tx_nbits : xfer->rx_nbits,
		.hz = xfer->speed_hz,
	};

	check_buffer(chip_of(spi), burst.tx, burst.len, false);
	check_buffer(chip_of(spi), burst.rx, burst.len, true);
	return check_size(spi, "transfer", burst.len, max_transfer_size(spi)) ?:
	       shift(spi, &burst);
}

static size_t max_op_data(struct spi_device *spi, const struct spi_mem_op *op)
{
	return min(max_transfer_size(spi), max_message_size(spi) - op->cmd.nbytes -
		   op->addr.nbytes - op->dummy.nbytes);
}

static int adjust_op_size(struct spi_mem *mem, struct spi_mem_op *op)
{
	op->data.nbytes = min_t(size_t, op->data.nbytes, max_op_data(mem->spi, op));
	return 0;
}

static int exec_op(struct spi_mem *mem, const struct spi_mem_op *op)
{
	bool in = op->data.dir == SPI_MEM_DATA_IN;
	u8 opcode = op->cmd.opcode, dummy[8] = {};
	__be64 addr = cpu_to_be64(op->addr.val);
	struct spi_device *spi = mem->spi;
	struct emu_burst phases[] = {
		{ &opcode, NULL, 1, op->cmd.buswidth },
		{ (u8 *)(&addr + 1) - op->addr.nbytes, NULL, op->addr.nbytes, op->addr.buswidth },
		{ dummy, NULL, op->dummy.nbytes, op->dummy.buswidth },
		{ in ? NULL : op->data.buf.out, in ? op->data.buf.in : NULL,
		  op->data.nbytes, op->data.buswidth },
	};
	unsigned int i;
	int ret;

	if (op->dummy.nbytes > sizeof(dummy))
		return -EINVAL;
	ret = check_size(spi, "operation", op->data.nbytes, max_op_data(spi, op));
	if (ret)
		return ret;
	if (op->data.nbytes)
		check_buffer(chip_of(spi), op->data.buf.in, op->data.nbytes, in);

	set_cs(spi, false);
	for (i = 0; i < ARRAY_SIZE(phases) && !ret; i++) {
		phases[i].hz = spi->max_speed_hz;
		if (phases[i].len)
			ret = shift(spi, &phases[i]);
	}
	set_cs(spi, true);
	return ret;
}

static const struct spi_controller_mem_ops mem_ops = {
	.adjust_op_size = adjust_op_size,
	.exec_op = exec_op,
};

static int emu_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *ctlr = devm_spi_alloc_host(&pdev->dev, 0);

	if (!ctlr)
		return -ENOMEM;

	ctlr->dev.of_node = pdev->dev.of_node;
	ctlr->num_chipselect = EMU_SPI_SOCKETS;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->max_speed_hz = traits.max_hz ?: 100000000;
	ctlr->max_transfer_size = max_transfer_size;
	ctlr->max_message_size = max_message_size;
	ctlr->mode_bits = SPI_MODE_X_MASK | SPI_LSB_FIRST;
	if (!traits.single_lane)
		ctlr->mode_bits |= SPI_TX_DUAL | SPI_RX_DUAL;
	if (traits.half_duplex)
		ctlr->flags = SPI_CONTROLLER_HALF_DUPLEX;

	if (traits.mem_only) {
		ctlr->mem_ops = &mem_ops;
	} else {
		ctlr->prepare_message = prepare_message;
		ctlr->set_cs = set_cs;
		ctlr->transfer_one = transfer_one;
	}
	return devm_spi_register_controller(&pdev->dev, ctlr);
}

static const struct of_device_id emu_spi_of_match[] = {
	{ .compatible = "memchip,emu-spi" },
	{ }
};

struct platform_driver emu_spi_driver = {
	.driver = {
		.name = "memchip-emu-spi",
		.of_match_table = emu_spi_of_match,
	},
	.probe = emu_spi_probe,
};

void emu_spi_reset_traits(void)
{
	memset(&traits, 0, sizeof(traits));
}

void emu_spi_add_files(struct dentry *root)
{
	struct dentry *dir = debugfs_create_dir("controller", root);

	debugfs_create_u32("half_duplex", 0600, dir, &traits.half_duplex);
	debugfs_create_u32("single_lane", 0600, dir, &traits.single_lane);
	debugfs_create_u32("mem_only", 0600, dir, &traits.mem_only);
	debugfs_create_u32("max_hz", 0600, dir, &traits.max_hz);
	debugfs_create_u32("max_transfer", 0600, dir, &traits.max_transfer);
	debugfs_create_u32("max_message", 0600, dir, &traits.max_message);
	debugfs_create_u32("dma_align", 0600, dir, &traits.dma_align);
	debugfs_create_u32("fail_transfer", 0600, dir, &traits.fail_transfer);
	debugfs_create_u32("fail_late", 0600, dir, &traits.fail_late);
	debugfs_create_u32("transfers", 0600, dir, &traits.transfers);
}
