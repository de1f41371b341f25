// SPDX-License-Identifier: GPL-2.0-only
/* Finding the chip, and the fastest way to read it. */

#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/string.h>

#include "../common/spi.h"
#include "le25s161.h"

/* The template of a read, which has no address and no data yet */
struct spi_mem_op le25_read_op(const struct le25_read_mode *mode)
{
	u8 addr_lanes = spi_nor_get_protocol_addr_nbits(mode->proto);
	u8 data_lanes = spi_nor_get_protocol_data_nbits(mode->proto);
	struct spi_mem_op op =
		SPI_MEM_OP(SPI_MEM_OP_CMD(mode->opcode, 1),
			   SPI_MEM_OP_ADDR(3, 0, addr_lanes),
			   SPI_MEM_OP_DUMMY(mode->dummy_clocks * addr_lanes / 8, addr_lanes),
			   SPI_MEM_OP_DATA_IN(0, NULL, data_lanes));

	return op;
}

static bool le25_bus_takes(struct le25 *flash, const struct le25_read_mode *mode)
{
	struct spi_mem_op op = le25_read_op(mode);

	op.data.nbytes = 1;
	op.data.buf.in = flash->read_buf;
	return spi_mem_supports_op(flash->mem, &op);
}

/*
 * The read's limit becomes that of all commands. A limit for each operation
 * would not do: some controllers accept one and then keep their first clock.
 */
static int le25_use_read_mode(struct le25 *flash, const struct le25_read_mode *mode)
{
	struct spi_device *spi = flash->mem->spi;

	flash->read_mode = mode;
	flash->read_hz = min(spi->max_speed_hz, mode->max_hz);
	return memchip_spi_limit_clock(spi, flash->read_hz);
}

static int le25_choose_read_mode(struct le25 *flash)
{
	bool fast_read = device_property_read_bool(flash->nor.dev, "m25p,fast-read");
	const struct le25_read_mode *mode, *slow = NULL;
	u32 hz = flash->mem->spi->max_speed_hz;

	for (mode = flash->part->read_modes; mode->name; mode++) {
		if (!le25_bus_takes(flash, mode))
			continue;

		/* The plain read comes last if it would lower the clock or is not wanted. */
		if (mode->opcode != SPINOR_OP_READ || (hz <= mode->max_hz && !fast_read))
			return le25_use_read_mode(flash, mode);
		slow = mode;
	}
	if (slow)
		return le25_use_read_mode(flash, slow);
	return dev_err_probe(flash->nor.dev, -EOPNOTSUPP,
			     "the controller supports none of the read commands\n");
}

/* Whatever a bootloader or a crash has left running is let run to its end. */
static int le25_settle(struct le25 *flash)
{
	int ret = le25_ready(flash);

	/* A silent chip may be asleep, and a stuck one has just been reset. */
	if (flash->status == LE25_SR_FLOATING || ret == -ETIMEDOUT)
		return 0;
	return ret;
}

static int le25_identify(struct le25 *flash)
{
	int ret;

	/* A busy chip would not hear the wake-up command. */
	ret = le25_settle(flash);
	if (ret)
		return ret;

	/* A sleeping chip may read as an idle one, so the command is always sent. */
	ret = le25_wake(flash);
	if (ret)
		return ret;

	ret = le25_settle(flash);
	if (ret)
		return ret;

	ret = le25_read_id(flash);
	if (ret == -ENODEV)
		return dev_err_probe(flash->nor.dev, ret, "JEDEC ID is %3ph, expected %3ph\n",
				     flash->reg_buf, flash->part->id);
	if (ret)
		return ret;

	memcpy(flash->id, flash->reg_buf, sizeof(flash->id));
	return le25_command(flash, SPINOR_OP_WRDI);
}

/*
 * The chip has no RESET pin, but a board that was drawn for other flashes too may
 * have reset-gpios on its HOLD pin. The stock driver releases that first. We
 * give the line back, since the core's scan claims it for itself.
 */
static int le25_identify_out_of_reset(struct le25 *flash)
{
	struct gpio_desc *reset = gpiod_get_optional(flash->nor.dev, "reset", GPIOD_OUT_LOW);
	int ret;

	if (IS_ERR(reset))
		return dev_err_probe(flash->nor.dev, PTR_ERR(reset), "cannot get reset-gpios\n");

	ret = le25_identify(flash);
	if (reset)
		gpiod_put(reset);
	if (ret && ret != -ENODEV)
		return dev_err_probe(flash->nor.dev, ret, "the controller fails a command\n");
	return ret;
}

/* Find the chip, choose how to read it, and give the MTD device its geometry. */
int le25_scan(struct le25 *flash)
{
	struct spi_device *spi = flash->mem->spi;
	struct mtd_info *mtd = &flash->base.mtd;
	u32 erase_size = LE25_CORE_ERASE_SIZE;
	int ret;

	ret = le25_choose_read_mode(flash);
	if (ret)
		return ret;

	mutex_lock(&flash->share.chip_lock);
	ret = le25_identify_out_of_reset(flash);
	if (!ret)
		ret = le25_scan_sfdp(flash);
	mutex_unlock(&flash->share.chip_lock);
	if (ret)
		return ret;

	device_property_read_u32(&spi->dev, "onnn,erase-size", &erase_size);
	if (erase_size != SZ_4K && erase_size != SZ_64K)
		return dev_err_probe(&spi->dev, -EINVAL,
				     "onnn,erase-size is %u, expected 4096 or 65536\n",
				     erase_size);

	mtd->size = flash->part->size;
	mtd->erasesize = erase_size;
	mtd->writesize = 1;
	mtd->writebufsize = flash->part->page_size;
	return 0;
}
