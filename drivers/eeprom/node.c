// SPDX-License-Identifier: GPL-2.0-only
/* The properties that a node may have because it was written for at25. */

#include <linux/property.h>
#include <linux/spi/eeprom.h>

#include "m95.h"

/* Such a node describes the part. None of that is needed, but it must be true. */
int m95_read_node(struct m95 *m95)
{
	const struct {
		const char *name;
		u32 value;
		u32 ignored;
	} facts[] = {
		{ "size", m95->part->size },
		{ "pagesize", m95->part->page_size },
		{ "address-width", m95->part->addr_bytes * BITS_PER_BYTE },
		{ "at25,byte-len", m95->part->size },
		{ "at25,page-size", m95->part->page_size },
		{ "at25,addr-mode", EE_ADDR1 << (m95->part->addr_bytes - 1), EE_READONLY },
	};
	unsigned int i;
	u32 value;

	m95->read_only = device_property_read_bool(m95->dev, "read-only");
	for (i = 0; i < ARRAY_SIZE(facts); i++) {
		if (device_property_read_u32(m95->dev, facts[i].name, &value))
			continue;
		if ((value & ~facts[i].ignored) != facts[i].value)
			return dev_err_probe(m95->dev, -EINVAL, "%s is %u, but the %s needs %u\n",
					     facts[i].name, value, m95->part->name,
					     facts[i].value);
		if (value & facts[i].ignored & EE_READONLY)
			m95->read_only = true;
	}
	return 0;
}
