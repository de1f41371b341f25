/* SPDX-License-Identifier: GPL-2.0-only */
/* The properties of a node that all three drivers apply to their MTD device. */
#ifndef MEMCHIP_MTD_H
#define MEMCHIP_MTD_H

#include <linux/device.h>
#include <linux/property.h>

#include "lifetime.h"

/*
 * Apply "label" and "read-only", and let the core find "partitions". The name
 * is copied, because an open MTD device can outlive its node.
 */
static inline int memchip_describe(struct memchip *chip, struct device *dev,
				   const char *default_name)
{
	struct mtd_info *mtd = &chip->mtd;
	const char *name = default_name;

	device_property_read_string(dev, "label", &name);
	mtd->name = kstrdup(name, GFP_KERNEL);
	if (!mtd->name)
		return -ENOMEM;

	mtd->owner = THIS_MODULE;
	mtd->dev.parent = dev;
	mtd_set_of_node(mtd, dev_of_node(dev));
	if (device_property_read_bool(dev, "read-only"))
		mtd->flags &= ~MTD_WRITEABLE;
	return 0;
}

#endif
