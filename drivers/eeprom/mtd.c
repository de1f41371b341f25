// SPDX-License-Identifier: GPL-2.0-only
/* The MTD device. */

#include "../common/mtd.h"
#include "m95.h"

static int m95_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct m95 *m95 = mtd_to_m95(mtd);
	int ret;

	ret = m95_read(m95, m95->part->array, from, buf, len);
	if (ret)
		return ret;

	*retlen = len;
	return 0;
}

static int m95_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			 const u8 *buf)
{
	if (!len)
		return 0;
	return m95_write(mtd_to_m95(mtd), to, buf, len, retlen);
}

/* Any range will do, since a partition of an EEPROM need not start on a page. */
static int m95_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	size_t done;
	int ret;

	ret = m95_write(mtd_to_m95(mtd), instr->addr, NULL, instr->len, &done);
	if (ret)
		instr->fail_addr = instr->addr + done;
	return ret;
}

static void m95_mtd_unregister(void *base)
{
	memchip_unregister(base);
}

/* Without "partitions", MTD would take old-style nvmem cells for partitions. */
static const char * const *m95_partition_parsers(struct m95 *m95)
{
	static const char * const command_line_only[] = { "cmdlinepart", NULL };
	struct fwnode_handle *node = device_get_named_child_node(m95->dev, "partitions");

	fwnode_handle_put(node);
	return node ? NULL : command_line_only;
}

int m95_mtd_register(struct m95 *m95)
{
	struct mtd_info *mtd = &m95->base.mtd;
	int ret;

	/* Tools know this type, and spi-nor gives it to MRAMs, which need no erase either. */
	mtd->type = MTD_NORFLASH;
	mtd->flags = m95->read_only ? MTD_CAP_RAM & ~MTD_WRITEABLE : MTD_CAP_RAM;
	mtd->size = m95->part->size;
	mtd->erasesize = m95->part->page_size;
	mtd->writesize = 1;
	mtd->writebufsize = m95->part->page_size;
	mtd->_read = m95_mtd_read;
	mtd->_write = m95_mtd_write;
	mtd->_erase = m95_mtd_erase;
	if (m95->part->ops->add_mtd_ops)
		m95->part->ops->add_mtd_ops(m95);
	if (m95->part->id_page_size)
		m95_add_otp_ops(m95);

	ret = memchip_describe(&m95->base, m95->dev, spi_mem_get_name(m95->bus.mem));
	if (ret)
		return ret;

	ret = mtd_device_parse_register(mtd, m95_partition_parsers(m95), NULL, NULL, 0);
	if (ret)
		return ret;

	return devm_add_action_or_reset(m95->dev, m95_mtd_unregister, &m95->base);
}
