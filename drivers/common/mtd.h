/* SPDX-License-Identifier: GPL-2.0-only */
/* What the three drivers do alike with their MTD devices. */
#ifndef MEMCHIP_MTD_H
#define MEMCHIP_MTD_H

#include <linux/device.h>
#include <linux/mtd/mtd.h>
#include <linux/property.h>
#include <linux/slab.h>

/*
 * Apply "label" and "read-only", and let the core find "partitions". The name
 * is a copy, for the caller to free: an open MTD can outlive its node.
 */
static inline int memchip_mtd_describe(struct mtd_info *mtd, struct device *dev,
				       const char *default_name)
{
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

/*
 * Older kernels refuse to remove an MTD that is open. It then stays for good,
 * and so must the memory behind it.
 */
static inline void memchip_mtd_unregister(struct mtd_info *mtd)
{
	if (mtd_device_unregister(mtd))
		mtd->_get_device(mtd);
}

#endif
