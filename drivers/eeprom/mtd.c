// SPDX-License-Identifier: GPL-2.0-only
/* The MTD device. */

#include "../common/mtd.h"
#include "m95.h"

static int m95_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	int ret = m95_read(mtd_to_m95(mtd), &m95_array, from, buf, len);

	if (!ret)
		*retlen = len;
	return ret;
}

static int m95_mtd_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			 const u8 *buf)
{
	return len ? m95_write(mtd_to_m95(mtd), to, buf, len, retlen) : 0;
}

/* Any range will do, since a partition of an EEPROM need not start on a page. */
static int m95_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	size_t done = 0;
	int ret = m95_write(mtd_to_m95(mtd), instr->addr, NULL, instr->len, &done);

	if (ret)
		instr->fail_addr = instr->addr + done;
	return ret;
}

/* The MTD core lets a driver go while its devices are open. Older ones pass a partition. */
static int m95_mtd_get(struct mtd_info *mtd)
{
	kref_get(&mtd_to_m95(mtd_get_master(mtd))->kref);
	return 0;
}

static void m95_mtd_put(struct mtd_info *mtd)
{
	m95_put(mtd_to_m95(mtd));
}

static void m95_mtd_unregister(void *mtd)
{
	memchip_mtd_unregister(mtd);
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
	struct mtd_info *mtd = &m95->mtd;
	int ret;

	/* The type that tools know, as spi-nor gives to its erase-free MRAMs. */
	mtd->type = MTD_NORFLASH;
	mtd->flags = m95->read_only ? MTD_CAP_RAM & ~MTD_WRITEABLE : MTD_CAP_RAM;
	mtd->size = m95->part->size;
	mtd->erasesize = m95->part->page_size;
	mtd->writesize = 1;
	mtd->writebufsize = m95->part->page_size;
	mtd->_read = m95_mtd_read;
	mtd->_write = m95_mtd_write;
	mtd->_erase = m95_mtd_erase;
	mtd->_get_device = m95_mtd_get;
	mtd->_put_device = m95_mtd_put;
	if (!m95->part->has_event_sector)
		m95_add_lock_ops(mtd);
	if (m95->part->has_id_page)
		m95_add_otp_ops(mtd);

	ret = memchip_mtd_describe(mtd, m95->dev, spi_mem_get_name(m95->mem));
	if (ret)
		return ret;
	m95->name = mtd->name;

	return mtd_device_parse_register(mtd, m95_partition_parsers(m95), NULL, NULL, 0) ?:
	       devm_add_action_or_reset(m95->dev, m95_mtd_unregister, mtd);
}
