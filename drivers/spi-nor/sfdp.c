// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the spi-nor core finds in the SFDP tables.
 *
 * A scan may do more than read: with MTD_SPI_NOR_SWP_DISABLE, a core that knows
 * the chip's locks clears them. So the core does not get the SPI device. It sees
 * a controller that is made here, and that answers from what probe has read.
 *
 * Of all erase types, the core tells only the one that it has chosen. So it scans
 * once for each type, and the others are hidden from it meanwhile.
 *
 * SFDP has no checksum. So the tables may leave out a command that the part is
 * known to have, but whatever they do say must agree with the part's entry.
 */

#include <linux/string.h>

#include "le25s161.h"

/* This family keeps its four erase types here. One whose first byte is 0 is unused. */
#define LE25_SFDP_ERASE_TYPES	0x5c
#define LE25_SFDP_ERASE_END	0x64
#define LE25_SFDP_ERASE_BYTES	2

/* The opcode of the 4 KiB erase stands here a second time, and is FFh if there is none. */
#define LE25_SFDP_4K_OPCODE	0x41

/**
 * struct le25_view - the chip as one scan sees it
 * @flash: has the ID, the status and the tables
 * @erase_at: where the one erase type is that the core may see
 * @tables_read: the core has asked for them
 */
struct le25_view {
	struct le25 *flash;
	u32 erase_at;
	bool tables_read;
};

static u8 le25_view_byte(const struct le25_view *view, loff_t at)
{
	if (at >= LE25_SFDP_SIZE)
		return 0xff;
	if (at >= LE25_SFDP_ERASE_TYPES && at < LE25_SFDP_ERASE_END &&
	    round_down(at, LE25_SFDP_ERASE_BYTES) != view->erase_at)
		return 0;
	return view->flash->sfdp[at];
}

static int le25_core_read_reg(struct spi_nor *nor, u8 opcode, u8 *buf, size_t len)
{
	const struct le25_view *view = nor->priv;
	const struct le25 *flash = view->flash;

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
	struct le25_view *view = nor->priv;
	size_t i;

	if (nor->read_opcode != SPINOR_OP_RDSFDP)
		return -EOPNOTSUPP;

	view->tables_read = true;
	for (i = 0; i < len; i++)
		buf[i] = le25_view_byte(view, from + i);
	return len;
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

/* Leave the core's findings in @flash->nor. Its pointers are not valid afterwards. */
static int le25_run_core(struct le25 *flash, u32 reads, u32 erase_at)
{
	const struct spi_nor_hwcaps hwcaps = { reads | SNOR_HWCAPS_READ | SNOR_HWCAPS_PP };
	struct le25_view view = { flash, erase_at };
	struct spi_nor *nor = &flash->nor;
	struct device *dev = nor->dev;
	int ret;

	/* Each scan takes two pages of memory and the reset line, and would keep them. */
	if (!devres_open_group(dev, &view, GFP_KERNEL))
		return -ENOMEM;

	memset(nor, 0, sizeof(*nor));
	nor->dev = dev;
	nor->controller_ops = &le25_core_ops;
	nor->priv = &view;
	ret = spi_nor_scan(nor, NULL, &hwcaps);
	nor->priv = NULL;
	devres_release_group(dev, &view);

	if (ret == -ENOMEM || ret == -EPROBE_DEFER)
		return ret;
	if (!view.tables_read)
		return -EOPNOTSUPP;
	return ret ? -EBADMSG : 0;
}

static int le25_take_geometry(const struct le25 *flash, struct le25_features *found)
{
	const struct mtd_info *mtd = &flash->nor.mtd;

	if (mtd->size != flash->part->size || mtd->writebufsize != flash->part->page_size)
		return -EBADMSG;

	found->size = mtd->size;
	found->page_size = mtd->writebufsize;
	return 0;
}

/*
 * Look up the read that the core has chosen among the part's read modes. That checks
 * the tables, and gives the mode's clock limit, which is not in SFDP.
 */
static int le25_take_read(const struct le25 *flash, struct le25_features *found)
{
	const struct spi_nor *nor = &flash->nor;
	const struct le25_read_mode *mode;

	for (mode = flash->part->read_modes; mode->name; mode++) {
		if (mode->proto == nor->read_proto && mode->opcode == nor->read_opcode &&
		    mode->dummy_clocks == nor->read_dummy) {
			found->reads |= mode->hwcap;
			return 0;
		}
	}
	return -EBADMSG;
}

/*
 * Accept the erase that the core has found only if the part has that opcode with that
 * size. With a wrong size, the driver would erase too much or too little.
 */
static int le25_take_erase(const struct le25 *flash, struct le25_features *found)
{
	const struct spi_nor *nor = &flash->nor;
	enum le25_cycle cycle;

	for (cycle = LE25_ERASE_4K; cycle < LE25_ERASE_CHIP; cycle++) {
		const struct le25_cycle_type *type = &flash->part->cycles[cycle];

		if (type->opcode == nor->erase_opcode && type->erase_size == nor->mtd.erasesize) {
			found->erases |= BIT(cycle);
			return 0;
		}
	}
	return -EBADMSG;
}

static int le25_scan_once(struct le25 *flash, u32 reads, u32 erase_at, struct le25_features *found)
{
	int ret;

	ret = le25_run_core(flash, reads, erase_at);
	if (ret)
		return ret;

	ret = le25_take_geometry(flash, found);
	if (ret)
		return ret;

	ret = le25_take_read(flash, found);
	if (ret)
		return ret;

	return le25_take_erase(flash, found);
}

/*
 * Fill in @found from @flash->sfdp. Of the dual reads, it gets the best that is in
 * the tables and among the SNOR_HWCAPS_* in @reads. Returns -EBADMSG if the tables
 * are damaged, and -EOPNOTSUPP if this kernel's core does not read them.
 */
int le25_scan_sfdp(struct le25 *flash, u32 reads, struct le25_features *found)
{
	u32 at;
	int ret;

	/* SFDP takes the single-lane reads and the chip erase for granted. */
	*found = (struct le25_features){
		.reads = SNOR_HWCAPS_READ | SNOR_HWCAPS_READ_FAST,
		.erases = BIT(LE25_ERASE_CHIP),
	};

	for (at = LE25_SFDP_ERASE_TYPES; at < LE25_SFDP_ERASE_END; at += LE25_SFDP_ERASE_BYTES) {
		if (!flash->sfdp[at])
			continue;
		/* This is the logarithm of the size, and the core shifts by it unchecked. */
		if (flash->sfdp[at] >= BITS_PER_TYPE(u32))
			return -EBADMSG;

		ret = le25_scan_once(flash, reads, at, found);
		if (ret)
			return ret;
	}
	if (found->erases & BIT(LE25_ERASE_4K))
		return 0;

	/*
	 * Without the 4 KiB erase the erase blocks grow, and tools would erase more than
	 * they used to. One damaged byte must not cause that, so both places must agree.
	 */
	if (found->erases & BIT(LE25_ERASE_64K) && flash->sfdp[LE25_SFDP_4K_OPCODE] == 0xff)
		return 0;
	return -EBADMSG;
}
