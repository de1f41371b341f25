// SPDX-License-Identifier: GPL-2.0-only
/* The table of parts, and finding a part in it. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/string.h>

#include "parts.h"

/* The fastest mode comes first: two lanes at 50 MHz carry more than one lane at 70 MHz. */
static const struct le25_read_mode le25s_read_modes[] = {
	{ "1-2-2", SNOR_PROTO_1_2_2, SNOR_HWCAPS_READ_1_2_2, SPINOR_OP_READ_1_2_2, 4, 50000000 },
	{ "1-1-2", SNOR_PROTO_1_1_2, SNOR_HWCAPS_READ_1_1_2, SPINOR_OP_READ_1_1_2, 8, 50000000 },
	{ "1-1-1", SNOR_PROTO_1_1_1, SNOR_HWCAPS_READ, SPINOR_OP_READ, 0, 33330000 },
	{ "1-1-1", SNOR_PROTO_1_1_1, SNOR_HWCAPS_READ_FAST, SPINOR_OP_READ_FAST, 8, 70000000 },
	{ }
};

#define LE25_PART(model, ...) { .name = model, __VA_ARGS__ }
const struct le25_part le25_parts[] = {
#include "part-table.h"
	{ }
};

#undef LE25_PART
#define LE25_PART(model, ...) { .compatible = "onnn," model }
const struct of_device_id le25_of_match[] = {
#include "part-table.h"
	{ }
};
MODULE_DEVICE_TABLE(of, le25_of_match);

#undef LE25_PART
#define LE25_PART(model, ...) { .name = model }
const struct spi_device_id le25_spi_ids[] = {
#include "part-table.h"
	{ }
};
MODULE_DEVICE_TABLE(spi, le25_spi_ids);

/* Returns NULL for a device that names no part, and came here through driver_override. */
const struct le25_part *le25_part_by_node(const struct spi_device *spi)
{
	unsigned int i;

	for (i = 0; le25_parts[i].name; i++)
		if (of_device_is_compatible(spi->dev.of_node, le25_of_match[i].compatible) ||
		    !strcmp(spi->modalias, le25_parts[i].name))
			return &le25_parts[i];
	return NULL;
}

const struct le25_part *le25_part_by_id(const u8 *id)
{
	const struct le25_part *part;

	for (part = le25_parts; part->name; part++)
		if (!memcmp(id, part->id, sizeof(part->id)))
			return part;
	return NULL;
}
