// SPDX-License-Identifier: GPL-2.0-only
/*
 * A driver that reads the start of mtd0 in its own suspend and resume callbacks.
 * If its node "memchip,sleeper" is added before the chip's, the chip's driver is
 * suspended at both moments, and its bus is not. With "async" in the node, the
 * callbacks run beside the task that suspends the system, as those of PCI do.
 *
 * The device's file "seen" shows the bytes of both reads.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#define LENGTH	16

struct sleeper {
	u8 at_suspend[LENGTH];
	u8 at_resume[LENGTH];
};

static int read_start(u8 *buf)
{
	struct mtd_info *mtd = get_mtd_device(NULL, 0);
	size_t retlen;
	int ret;

	if (IS_ERR(mtd))
		return PTR_ERR(mtd);
	ret = mtd_read(mtd, 0, LENGTH, &retlen, buf);
	put_mtd_device(mtd);
	return ret;
}

static int sleeper_suspend(struct device *dev)
{
	struct sleeper *sleeper = dev_get_drvdata(dev);

	return read_start(sleeper->at_suspend);
}

static int sleeper_resume(struct device *dev)
{
	struct sleeper *sleeper = dev_get_drvdata(dev);

	return read_start(sleeper->at_resume);
}

static const struct dev_pm_ops sleeper_pm = {
	.suspend = sleeper_suspend,
	.resume = sleeper_resume,
};

static ssize_t seen_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct sleeper *sleeper = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%*phN %*phN\n", LENGTH, sleeper->at_suspend,
			  LENGTH, sleeper->at_resume);
}
static DEVICE_ATTR_RO(seen);

static struct attribute *sleeper_attrs[] = {
	&dev_attr_seen.attr,
	NULL
};
ATTRIBUTE_GROUPS(sleeper);

static int sleeper_probe(struct platform_device *pdev)
{
	struct sleeper *sleeper = devm_kzalloc(&pdev->dev, sizeof(*sleeper), GFP_KERNEL);

	if (!sleeper)
		return -ENOMEM;

	platform_set_drvdata(pdev, sleeper);
	if (device_property_read_bool(&pdev->dev, "async"))
		device_enable_async_suspend(&pdev->dev);
	return 0;
}

static const struct of_device_id sleeper_of_match[] = {
	{ .compatible = "memchip,sleeper" },
	{ }
};

static struct platform_driver sleeper_driver = {
	.driver = {
		.name = "memchip-sleeper",
		.of_match_table = sleeper_of_match,
		.dev_groups = sleeper_groups,
		.pm = &sleeper_pm,
	},
	.probe = sleeper_probe,
};
module_platform_driver(sleeper_driver);

MODULE_DESCRIPTION("A driver that reads an MTD device while the system suspends, for tests");
MODULE_LICENSE("GPL");
