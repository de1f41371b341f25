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

static int m95_contradiction(struct m95 *m95, const char *name, u32 value, u32 needed)
{
	return dev_err_probe(m95->dev, -EINVAL, "%s is %u, but the %s needs %u\n", name, value,
			     m95->part->name, needed);
}

/* Returns the name under which the node gives @value, or NULL if it does not. */
static const char *m95_read_either(struct m95 *m95, const char *name, const char *deprecated,
				   u32 *value)
{
	if (!device_property_read_u32(m95->dev, name, value))
		return name;
	if (!device_property_read_u32(m95->dev, deprecated, value))
		return deprecated;
	return NULL;
}

/* A page that is smaller than the chip's only costs time, so the node may ask for one. */
static int m95_read_page_size(struct m95 *m95, bool has_size)
{
	u32 page = m95->part->page_size;
	const char *name;

	m95->write_size = page;
	name = m95_read_either(m95, "pagesize", "at25,page-size", &m95->write_size);
	if (!m95->write_size || m95->write_size > page)
		return m95_contradiction(m95, name, m95->write_size, page);

	/*
	 * The deprecated name is obeyed for the sake of nodes that work with at25.
	 * One without a size never did, so there the name is taken for a mistake.
	 */
	if (m95->write_size < page && !has_size && !device_property_present(m95->dev, "pagesize"))
		return m95_contradiction(m95, name, m95->write_size, page);
	return 0;
}

static int m95_read_address_width(struct m95 *m95)
{
	u32 bits = m95->part->addr_bytes * BITS_PER_BYTE;
	u32 flag = EE_ADDR1 << (m95->part->addr_bytes - 1);
	u32 value;

	if (!device_property_read_u32(m95->dev, "address-width", &value)) {
		if (value != bits)
			return m95_contradiction(m95, "address-width", value, bits);
		return 0;
	}
	if (device_property_read_u32(m95->dev, "at25,addr-mode", &value))
		return 0;

	/* Of several flags for a width, at25 goes by the lowest. */
	if (ffs(value) != ffs(flag))
		return m95_contradiction(m95, "at25,addr-mode", value, flag);
	if (value & EE_READONLY)
		m95->read_only = true;
	return 0;
}

int m95_read_node(struct m95 *m95)
{
	const char *size_name;
	u32 size;
	int ret;

	m95->read_only = device_property_read_bool(m95->dev, "read-only");

	size_name = m95_read_either(m95, "size", "at25,byte-len", &size);
	if (size_name && size != m95->part->size)
		return m95_contradiction(m95, size_name, size, m95->part->size);

	ret = m95_read_page_size(m95, size_name);
	if (ret)
		return ret;

	return m95_read_address_width(m95);
}
