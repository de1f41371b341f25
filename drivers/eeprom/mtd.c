// SPDX-License-Identifier: GPL-2.0-only
/* The MTD device. */

#include <linux/property.h>

#include "../compat/mtd.h"
#include "m95.h"

/* flashrom compares 256 bytes at a time, and so sees no change in a smaller erase block. */
#define M95_LARGE_ERASE_SIZE	256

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
	struct m95 *m95 = mtd_to_m95(mtd);
	int ret;

	if (!len)
		return 0;
	if (m95_follows_short_write(m95, to))
		return -ENOSPC;

	ret = m95_write(m95, to, buf, len, retlen);
	if (ret == -EAGAIN && *retlen)
		return m95_end_short_write(m95, to + *retlen);
	return ret;
}

/* Any range will do, since a partition of an EEPROM need not start on a page. */
static int m95_mtd_erase(struct mtd_info *mtd, struct erase_info *instr)
{
	size_t done;

	return m95_write(mtd_to_m95(mtd), instr->addr, NULL, instr->len, &done);
}

static int m95_note_read_only_partitions(struct m95 *m95, struct mtd_info *parent)
{
	struct mtd_info *child;
	int ret;

	list_for_each_entry(child, &parent->partitions, part.node) {
		if (child->flags & MTD_WRITEABLE)
			ret = m95_note_read_only_partitions(m95, child);
		else
			ret = m95_add_read_only(m95, mtd_get_master_ofs(child, 0), child->size);
		if (ret)
			return ret;
	}
	return 0;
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
	const char * const *parsers = m95_partition_parsers(m95);
	struct mtd_info *mtd = &m95->base.mtd;
	int ret;

	/* Tools know this type, and spi-nor gives it to MRAMs, which need no erase either. */
	mtd->type = MTD_NORFLASH;
	mtd->flags = m95->read_only ? MTD_CAP_RAM & ~MTD_WRITEABLE : MTD_CAP_RAM;
	mtd->size = m95->part->size;
	mtd->erasesize = m95->part->page_size;
	if (device_property_read_bool(m95->dev, "st,large-erase-blocks"))
		mtd->erasesize = M95_LARGE_ERASE_SIZE;
	mtd->writesize = 1;
	mtd->writebufsize = m95->part->page_size;
	mtd->_read = m95_mtd_read;
	mtd->_write = m95_mtd_write;
	mtd->_erase = m95_mtd_erase;
	if (m95->part->id_page_size)
		m95_add_otp_ops(m95);

	ret = memchip_describe(&m95->base, m95->dev,
			       *m95->board_name ? m95->board_name : spi_mem_get_name(m95->bus.mem));
	if (ret)
		return ret;

	if (parsers)
		mtd_hide_wp_gpios(mtd);

	ret = mtd_device_parse_register(mtd, parsers, NULL, NULL, 0);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(m95->dev, m95_mtd_unregister, &m95->base);
	if (ret)
		return ret;

	mutex_lock(&mtd->master.partitions_lock);
	ret = m95_note_read_only_partitions(m95, mtd);
	mutex_unlock(&mtd->master.partitions_lock);
	return ret;
}
