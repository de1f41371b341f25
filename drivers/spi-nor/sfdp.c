// SPDX-License-Identifier: GPL-2.0-only
/*
 * The spi-nor core's scan of the SFDP tables.
 *
 * A scan may do more than read: with MTD_SPI_NOR_SWP_DISABLE, a core that knows
 * the chip's locks clears them. So the core does not get the SPI device. It sees
 * a controller that is made here, and that can only read.
 */

#include <linux/string.h>

#include "le25s161.h"

static struct le25 *nor_to_le25(struct spi_nor *nor)
{
	return container_of(nor, struct le25, nor);
}

/* Returns how many of @len bytes the controller has read at once, or an error. */
static ssize_t le25_read_sfdp(struct le25 *flash, u32 from, size_t len, u8 *buf)
{
	struct spi_mem_op op =
		SPI_MEM_OP(SPI_MEM_OP_CMD(SPINOR_OP_RDSFDP, 1),
			   SPI_MEM_OP_ADDR(3, from, 1), SPI_MEM_OP_DUMMY(1, 1),
			   SPI_MEM_OP_DATA_IN(min_t(size_t, len, LE25_BUF_SIZE),
					      flash->read_buf, 1));
	int ret;

	ret = le25_read_into(flash, &op);
	if (ret)
		return ret;

	memcpy(buf, flash->read_buf, op.data.nbytes);
	return op.data.nbytes;
}

/* The core gets the ID and the status that probe has already read. */
static int le25_core_read_reg(struct spi_nor *nor, u8 opcode, u8 *buf, size_t len)
{
	struct le25 *flash = nor_to_le25(nor);

	if (opcode == SPINOR_OP_RDID)
		memcpy_and_pad(buf, len, flash->id, sizeof(flash->id), 0);
	else if (opcode == SPINOR_OP_RDSR)
		memset(buf, flash->status, len);
	else
		return -EOPNOTSUPP;
	return 0;
}

static ssize_t le25_core_read(struct spi_nor *nor, loff_t from, size_t len, u8 *buf)
{
	if (nor->read_opcode != SPINOR_OP_RDSFDP)
		return -EOPNOTSUPP;
	return le25_read_sfdp(nor_to_le25(nor), from, len, buf);
}

static int le25_core_write_reg(struct spi_nor *nor, u8 opcode, const u8 *buf, size_t len)
{
	return -EROFS;
}

static ssize_t le25_core_write(struct spi_nor *nor, loff_t to, size_t len, const u8 *buf)
{
	return -EROFS;
}

static const struct spi_nor_controller_ops le25_core_ops = {
	.read_reg = le25_core_read_reg,
	.write_reg = le25_core_write_reg,
	.read = le25_core_read,
	.write = le25_core_write,
};

/*
 * The ID needs no address, so it comes right even from a controller that cannot
 * keep the chip selected for a whole command. Reads would then give wrong bytes
 * and no error. If the SFDP signature is missing too, ask for another known byte
 * that follows an address, to tell such a controller from damaged tables.
 */
static int le25_check_addressing(struct le25 *flash)
{
	struct spi_mem_op op =
		SPI_MEM_OP(SPI_MEM_OP_CMD(LE25_OP_WAKE, 1), SPI_MEM_OP_ADDR(3, 0, 1),
			   SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_DATA_IN(1, flash->reg_buf, 1));
	int ret;

	if (!memcmp(flash->sfdp, "SFDP", 4))
		return 0;

	ret = le25_read_into(flash, &op);
	if (ret == -EOPNOTSUPP || ret == -ENOTSUPP)
		return 0;
	if (ret || flash->reg_buf[0] == flash->part->device_id)
		return ret;

	return dev_err_probe(flash->nor.dev, -EOPNOTSUPP,
			     "the chip gives its ID but hears no address: the controller must keep it selected for a whole message\n");
}

/* sysfs shows the tables, and the core does not share its own copy of them. */
static int le25_copy_sfdp(struct le25 *flash)
{
	ssize_t n;
	u32 done;

	for (done = 0; done < LE25_SFDP_SIZE; done += n) {
		n = le25_read_sfdp(flash, done, LE25_SFDP_SIZE - done, flash->sfdp + done);

		/* Some controllers know only a fixed set of commands. */
		if (n == -EOPNOTSUPP || n == -ENOTSUPP)
			return 0;
		if (n < 0)
			return n;
	}
	return 0;
}

/* SFDP has no checksum, so the core's findings are held against the datasheet. */
static bool le25_scan_is_sound(const struct le25 *flash)
{
	const struct le25_read_mode *mode = flash->read_mode;
	const struct spi_nor *nor = &flash->nor;

	if (le25_is_dual(mode) &&
	    (nor->read_opcode != mode->opcode || nor->read_dummy != mode->dummy_clocks))
		return false;
	return nor->mtd.size == flash->part->size &&
	       nor->mtd.writebufsize == flash->part->page_size &&
	       nor->mtd.erasesize == LE25_CORE_ERASE_SIZE;
}

/* The caller holds the chip lock, and has read the ID and chosen the read mode. */
int le25_scan_sfdp(struct le25 *flash)
{
	const struct spi_nor_hwcaps hwcaps = {
		.mask = SNOR_HWCAPS_READ | SNOR_HWCAPS_PP | flash->read_mode->hwcap,
	};
	int ret;

	ret = le25_copy_sfdp(flash);
	if (ret)
		return ret;

	ret = le25_check_addressing(flash);
	if (ret)
		return ret;

	flash->nor.controller_ops = &le25_core_ops;
	ret = spi_nor_scan(&flash->nor, NULL, &hwcaps);
	if (ret == -ENOMEM || ret == -EPROBE_DEFER)
		return ret;
	if (ret || !le25_scan_is_sound(flash))
		dev_warn(flash->nor.dev, "no usable SFDP scan, using the datasheet's values\n");
	return 0;
}
