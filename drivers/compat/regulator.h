/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_REGULATOR_H
#define MEMCHIP_COMPAT_REGULATOR_H

#include <linux/device.h>
#include <linux/regulator/consumer.h>

/* Since 6.1 */
#ifndef HAVE_REGULATOR_GET_ENABLE
static inline void memchip_regulator_off(void *supply)
{
	regulator_disable(supply);
}

static inline int devm_regulator_get_enable_optional(struct device *dev, const char *name)
{
	struct regulator *supply = devm_regulator_get_optional(dev, name);
	int ret;

	if (IS_ERR(supply))
		return PTR_ERR(supply);

	ret = regulator_enable(supply);
	if (ret)
		return ret;
	return devm_add_action_or_reset(dev, memchip_regulator_off, supply);
}
#endif

#endif
