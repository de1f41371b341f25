// SPDX-License-Identifier: GPL-2.0-only
/*
 * The properties with which a node that was written for at25 describes the chip.
 * The compatible tells us all that, but a node that contradicts it is more likely
 * to be about another chip. As in at25, a deprecated property counts only in the
 * absence of the current one.
 */

#include <linux/property.h>
#include <linux/spi/eeprom.h>

#include "m95.h"

/* A property: the name under which the node gives it, or NULL, and its value */
struct m95_property {
	const char *name;
	bool deprecated;
	u32 value;
};

enum { M95_SIZE, M95_PAGE, M95_WIDTH, M95_PROPERTIES };

static const char * const m95_property_names[M95_PROPERTIES][2] = {
	[M95_SIZE]  = { "size", "at25,byte-len" },
	[M95_PAGE]  = { "pagesize", "at25,page-size" },
	[M95_WIDTH] = { "address-width", "at25,addr-mode" },
};

static void m95_read_property(struct device *dev, const char * const names[2],
			      struct m95_property *property)
{
	property->deprecated = !device_property_present(dev, names[0]);
	if (!device_property_read_u32(dev, names[property->deprecated], &property->value))
		property->name = names[property->deprecated];
}

int m95_read_node(struct m95 *m95)
{
	const struct m95_part *part = m95->part;
	struct m95_property given[M95_PROPERTIES] = {};
	struct m95_property *page = &given[M95_PAGE], *width = &given[M95_WIDTH];
	u32 needed[M95_PROPERTIES] = {
		[M95_SIZE] = part->size,
		[M95_PAGE] = part->page_size,
		[M95_WIDTH] = part->addr_bytes * BITS_PER_BYTE,
	};
	unsigned int i;

	for (i = 0; i < M95_PROPERTIES; i++)
		m95_read_property(m95->dev, m95_property_names[i], &given[i]);

	/*
	 * A page that is smaller than the chip's only costs time, so it is obeyed.
	 * The deprecated name may ask for one for the sake of nodes that work with
	 * at25. A node without a size never did, and there it is taken for a mistake.
	 */
	if (page->value && (!page->deprecated || given[M95_SIZE].name))
		needed[M95_PAGE] = min(page->value, part->page_size);
	m95->write_size = needed[M95_PAGE];

	/* The deprecated width is a set of flags. Of several widths, at25 goes by the lowest. */
	m95->read_only = device_property_read_bool(m95->dev, "read-only");
	if (width->deprecated) {
		m95->read_only |= !!(width->value & EE_READONLY);
		needed[M95_WIDTH] = EE_ADDR1 << (part->addr_bytes - 1);
		if (ffs(width->value) == part->addr_bytes)
			needed[M95_WIDTH] = width->value;
	}

	for (i = 0; i < M95_PROPERTIES; i++)
		if (given[i].name && given[i].value != needed[i])
			return dev_err_probe(m95->dev, -EINVAL, "%s is %u, but the %s needs %u\n",
					     given[i].name, given[i].value, part->name, needed[i]);
	return 0;
}
