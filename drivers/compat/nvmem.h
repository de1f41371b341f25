/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_NVMEM_H
#define MEMCHIP_COMPAT_NVMEM_H

#include <linux/device.h>
#include <linux/nvmem-provider.h>
#include <linux/of.h>

/*
 * Keep the nvmem core away from wp-gpios, which the driver has claimed. That is
 * possible since 5.17, and in later stable releases of 5.10 and 5.15.
 */
static inline void nvmem_config_ignore_wp(struct nvmem_config *config)
{
#ifdef HAVE_NVMEM_IGNORE_WP
	config->ignore_wp = true;
#endif
}

struct nvmem_hidden_wp {
	struct property *property;
	char *name;
};

/*
 * An older core asks for the pin whenever an nvmem device is registered for the node, and
 * then fails with -EBUSY. MTD registers such devices too, and some vendors' 5.10 do that
 * without ignore_wp although they have it. There, the property goes by another name until
 * nvmem_reveal_wp_gpios().
 */
static inline struct nvmem_hidden_wp nvmem_hide_wp_gpios(struct device *dev)
{
	struct nvmem_hidden_wp hidden = {};

#if !defined(HAVE_NVMEM_IGNORE_WP) || !defined(HAVE_MTD_OTP_NVMEM)
	hidden.property = of_find_property(dev_of_node(dev), "wp-gpios", NULL) ?:
			  of_find_property(dev_of_node(dev), "wp-gpio", NULL);
	if (hidden.property) {
		hidden.name = hidden.property->name;
		hidden.property->name = "claimed";
	}
#endif
	return hidden;
}

static inline void nvmem_reveal_wp_gpios(struct nvmem_hidden_wp hidden)
{
	if (hidden.property)
		hidden.property->name = hidden.name;
}

#endif
