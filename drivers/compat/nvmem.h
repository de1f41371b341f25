/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_NVMEM_H
#define MEMCHIP_COMPAT_NVMEM_H

#include <linux/nvmem-provider.h>

/*
 * Keep the nvmem core away from wp-gpios, which the driver has claimed. That is
 * possible since 5.17, and in later stable releases of 5.10 and 5.15. An older core
 * asks for the pin too, and so the probe of a node with wp-gpios fails with -EBUSY.
 */
static inline void nvmem_config_ignore_wp(struct nvmem_config *config)
{
#ifdef HAVE_NVMEM_IGNORE_WP
	config->ignore_wp = true;
#endif
}

#endif
