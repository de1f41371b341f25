// SPDX-License-Identifier: GPL-2.0-only
/*
 * Consumers of cells that outlive the driver.
 *
 * Beside our own nvmem device, MTD makes one for each partition and for the ID page. A
 * consumer keeps such a device, and its callbacks, alive after an unbind. Those must
 * find the chip's structure in place, to learn from it that the chip is gone.
 */

#include <linux/kmemleak.h>
#include <linux/slab.h>

#include "m95.h"

static const struct bus_type *m95_nvmem_bus;

static void m95_release_hold(struct device *nvmem_dev, void *res)
{
	struct m95 **hold = res;

	memchip_put(&(*hold)->base);
}

/* Keep the structure for as long as the nvmem device lasts, or for good if memory is short. */
static void m95_hold_for(struct device *nvmem_dev, struct m95 *m95)
{
	struct m95 **hold = devres_alloc(m95_release_hold, sizeof(*hold), GFP_KERNEL);

	memchip_get(&m95->base);
	if (!hold)
		return;

	*hold = m95;
	devres_add(nvmem_dev, hold);
	m95_nvmem_bus = nvmem_dev->bus;
}

static int m95_prepare_device(struct device *dev, void *m95)
{
	const char *bus = dev->bus ? dev->bus->name : "";

	if (!strcmp(bus, "nvmem"))
		m95_hold_for(dev, m95);

	/*
	 * Consumers are linked to the layout device, not to ours. Left bound, the last of
	 * them would remove the layout from inside its own unbind, and deadlock.
	 */
	if (!strcmp(bus, "nvmem-layout"))
		device_release_driver(dev);

	return device_for_each_child(dev, m95, m95_prepare_device);
}

/* This must come before any nvmem or MTD device of the chip is removed. */
void m95_prepare_consumers(void *data)
{
	struct m95 *m95 = data;

	device_for_each_child(m95->dev, m95, m95_prepare_device);
}

static int m95_abandon_hold(struct device *nvmem_dev, void *unused)
{
	struct m95 **hold = devres_remove(nvmem_dev, m95_release_hold, NULL, NULL);
	struct mtd_info *mtd;

	if (!hold)
		return 0;

	mtd = &(*hold)->base.mtd;
	kfree(mtd->name);
	memset(mtd, 0, sizeof(*mtd));
	kmemleak_not_leak(*hold);
	devres_free(hold);
	return 0;
}

/*
 * Those who use MTD's nvmem devices do not pin this module. When it goes, what they
 * still hold becomes an MTD device without operations, and stays for good.
 */
void m95_abandon_consumers(void)
{
	/* Older kernels do not take a bus that is const. */
	if (m95_nvmem_bus)
		bus_for_each_dev((void *)m95_nvmem_bus, NULL, NULL, m95_abandon_hold);
}
