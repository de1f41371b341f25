// SPDX-License-Identifier: GPL-2.0-only
/*
 * A board without a device tree: it creates an SPI device from spi_board_info.
 *
 * The device has no node. What a board file has in its source comes from the
 * node of this driver, "memchip,board-file", so that "unplug" removes it too:
 *
 *   modalias, chip-select, hz   the fields of spi_board_info
 *   flash                       give it flash_platform_data, with
 *     chip-name, type           both optional
 *     part-names, parts         for each partition: offset, size and mask_flags
 *   eeprom                      or struct spi_eeprom: byte_len, page_size and flags, with
 *     chip-name                 optional
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/partitions.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/spi/eeprom.h>
#include <linux/spi/flash.h>
#include <linux/spi/spi.h>

#define MAX_PARTS	8

struct board {
	struct flash_platform_data flash;
	struct mtd_partition parts[MAX_PARTS];
	struct spi_eeprom eeprom;
};

static char *string_of(struct device_node *node, const char *name)
{
	return (char *)of_get_property(node, name, NULL);
}

static int describe_flash(struct board *board, struct device_node *node)
{
	const char *names[MAX_PARTS];
	u32 cells[MAX_PARTS][3];
	int i, count;

	board->flash.name = string_of(node, "chip-name");
	board->flash.type = string_of(node, "type");

	count = of_property_read_string_array(node, "part-names", names, MAX_PARTS);
	if (count <= 0)
		return 0;
	if (of_property_read_u32_array(node, "parts", (u32 *)cells, 3 * count))
		return -EINVAL;

	for (i = 0; i < count; i++) {
		board->parts[i].name = names[i];
		/* The MTDPART_OFS_* values are negative. */
		board->parts[i].offset = (s32)cells[i][0];
		board->parts[i].size = cells[i][1];
		board->parts[i].mask_flags = cells[i][2];
	}
	board->flash.parts = board->parts;
	board->flash.nr_parts = count;
	return 0;
}

static int describe_eeprom(struct spi_eeprom *eeprom, struct device_node *node)
{
	const char *name = string_of(node, "chip-name") ?: "";
	u32 cells[3];

	if (of_property_read_u32_array(node, "eeprom", cells, ARRAY_SIZE(cells)))
		return -EINVAL;

	/* As in C source, a name that fills the array has no terminator. */
	memcpy(eeprom->name, name, min(strlen(name), sizeof(eeprom->name)));
	eeprom->byte_len = cells[0];
	eeprom->page_size = cells[1];
	eeprom->flags = cells[2];
	return 0;
}

static int describe(struct spi_board_info *info, struct board *board, struct device_node *node)
{
	const char *modalias = string_of(node, "modalias") ?: "";

	if (strscpy(info->modalias, modalias, sizeof(info->modalias)) <= 0 ||
	    of_property_read_u16(node, "chip-select", &info->chip_select) ||
	    of_property_read_u32(node, "hz", &info->max_speed_hz))
		return -EINVAL;

	if (of_find_property(node, "flash", NULL)) {
		info->platform_data = &board->flash;
		return describe_flash(board, node);
	}
	if (of_find_property(node, "eeprom", NULL)) {
		info->platform_data = &board->eeprom;
		return describe_eeprom(&board->eeprom, node);
	}
	return 0;
}

static struct spi_device *add_device(struct spi_board_info *info)
{
	struct device *host = bus_find_device_by_name(&platform_bus_type, NULL, "emulated-spi");
	struct device *bus = host ? device_find_child_by_name(host, "spi0") : NULL;
	struct spi_device *spi = NULL;

	if (bus)
		spi = spi_dev_get(spi_new_device(container_of(bus, struct spi_controller, dev),
						 info));
	put_device(bus);
	put_device(host);
	return spi;
}

static void remove_device(void *data)
{
	struct spi_device *spi = data;

	/* It may have gone with its controller. */
	if (device_is_registered(&spi->dev))
		spi_unregister_device(spi);
	spi_dev_put(spi);
}

static int board_probe(struct platform_device *pdev)
{
	struct board *board = devm_kzalloc(&pdev->dev, sizeof(*board), GFP_KERNEL);
	struct spi_board_info info = {};
	struct spi_device *spi;
	int ret;

	if (!board)
		return -ENOMEM;

	ret = describe(&info, board, pdev->dev.of_node);
	if (ret)
		return ret;

	spi = add_device(&info);
	return spi ? devm_add_action_or_reset(&pdev->dev, remove_device, spi) : -ENODEV;
}

static const struct of_device_id board_of_match[] = {
	{ .compatible = "memchip,board-file" },
	{ }
};

static struct platform_driver board_driver = {
	.driver = { .name = "memchip-board-file", .of_match_table = board_of_match },
	.probe = board_probe,
};
module_platform_driver(board_driver);

MODULE_DESCRIPTION("SPI devices with platform data and no node, for tests");
MODULE_LICENSE("GPL");
