// SPDX-License-Identifier: GPL-2.0-only
/*
 * An EEPROM driver with two of the faults that the controller's profiles are there
 * to catch. Its probe commits both, and logs what came of them.
 */

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/spi/spi-mem.h>

#define OP_READ		0x03
#define OP_RDSR		0x05
#define LENGTH		64

static int careless_probe(struct spi_mem *mem)
{
	u8 *buf = kzalloc(LENGTH, GFP_KERNEL);
	struct spi_mem_op status = SPI_MEM_OP(SPI_MEM_OP_CMD(OP_RDSR, 1), SPI_MEM_OP_NO_ADDR,
					      SPI_MEM_OP_NO_DUMMY, SPI_MEM_OP_DATA_IN(1, buf, 1));
	struct spi_mem_op read = SPI_MEM_OP(SPI_MEM_OP_CMD(OP_READ, 1), SPI_MEM_OP_ADDR(2, 4, 1),
					    SPI_MEM_OP_NO_DUMMY,
					    SPI_MEM_OP_DATA_IN(LENGTH, buf, 1));
	int ret;

	if (!buf)
		return -ENOMEM;

	/* It trusts spi-mem with an address of two bytes. */
	ret = spi_mem_exec_op(mem, &read);
	if (!ret) {
		dev_info(&mem->spi->dev, "read %4phN\n", buf);

		/* It receives the status beside a byte that it still needs. */
		buf[1] = 0xaa;
		ret = spi_mem_exec_op(mem, &status);
		dev_info(&mem->spi->dev, "kept %02x\n", buf[1]);
	}
	kfree(buf);
	return ret;
}

static const struct of_device_id careless_of_match[] = {
	{ .compatible = "memchip,careless" },
	{ }
};

static const struct spi_device_id careless_ids[] = {
	{ "careless" },
	{ }
};

static struct spi_mem_driver careless_driver = {
	.spidrv = {
		.driver = {
			.name = "careless",
			.of_match_table = careless_of_match,
		},
		.id_table = careless_ids,
	},
	.probe = careless_probe,
};
module_spi_mem_driver(careless_driver);

MODULE_DESCRIPTION("An EEPROM driver that the emulated controllers must catch out");
MODULE_LICENSE("GPL");
