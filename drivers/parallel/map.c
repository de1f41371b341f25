// SPDX-License-Identifier: GPL-2.0-only
/* AMIC A29512A parallel NOR flash: the map driver for a memory-mapped chip. */

#include <linux/io.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "../common/mtd.h"
#include "../compat/platform.h"
#include "a29512a.h"

static void a29_map_free(struct memchip *chip)
{
	struct map_info *map = chip->mtd.priv;

	map_destroy(&chip->mtd);
	kfree(map);
}

static int a29_map_setup(struct platform_device *pdev, struct map_info *map)
{
	struct device *dev = &pdev->dev;
	struct resource *res;
	u32 width = 1;

	device_property_read_u32(dev, "bank-width", &width);
	if (width != 1)
		return dev_err_probe(dev, -EINVAL, "bank-width is %u, expected 1\n", width);

	map->virt = devm_platform_get_and_ioremap_resource(pdev, 0, &res);
	if (IS_ERR(map->virt))
		return PTR_ERR(map->virt);
	if (resource_size(res) < A29_SIZE)
		return dev_err_probe(dev, -EINVAL, "reg %pR is smaller than 64 KiB\n", res);

	map->name = dev_name(dev);
	map->phys = res->start;
	map->size = A29_SIZE;
	map->bankwidth = 1;
	simple_map_init(map);
	return 0;
}

static struct mtd_info *a29_map_find_chip(struct platform_device *pdev, struct map_info *map)
{
	struct mtd_info *mtd;
	int ret;

	ret = a29_map_setup(pdev, map);
	if (ret)
		return ERR_PTR(ret);

	mtd = do_map_probe(a29_chip_driver.name, map);
	if (mtd)
		return mtd;
	if (IS_ERR(map->fldrv_priv))
		return ERR_CAST(map->fldrv_priv);
	return ERR_PTR(-ENODEV);
}

static int a29_map_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct map_info *map;
	struct mtd_info *mtd;
	int ret;

	/* The map lives as long as the chip's structure, which can outlast the binding. */
	map = kzalloc(sizeof(*map), GFP_KERNEL);
	if (!map)
		return -ENOMEM;

	mtd = a29_map_find_chip(pdev, map);
	if (IS_ERR(mtd)) {
		kfree(map);
		return PTR_ERR(mtd);
	}

	ret = memchip_init(mtd_to_memchip(mtd), dev, a29_map_free);
	if (ret)
		return ret;

	ret = memchip_describe(mtd_to_memchip(mtd), dev, dev_name(dev));
	if (ret)
		return ret;

	platform_set_drvdata(pdev, mtd);
	ret = mtd_device_register(mtd, NULL, 0);
	if (ret) {
		a29_stop(mtd);
		return ret;
	}

	dev_info(dev, "A29512A, 64 KiB\n");
	return 0;
}

static void a29_map_remove(struct platform_device *pdev)
{
	struct mtd_info *mtd = platform_get_drvdata(pdev);

	memchip_unregister(mtd_to_memchip(mtd));
	a29_stop(mtd);
}

static void a29_map_shutdown(struct platform_device *pdev)
{
	a29_stop(platform_get_drvdata(pdev));
}

static struct a29_chip *dev_to_a29(struct device *dev)
{
	return mtd_to_a29(dev_get_drvdata(dev));
}

static ssize_t manufacturer_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%02x\n", dev_to_a29(dev)->manufacturer_id);
}
static DEVICE_ATTR_RO(manufacturer_id);

static ssize_t device_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%02x\n", dev_to_a29(dev)->device_id);
}
static DEVICE_ATTR_RO(device_id);

static ssize_t protected_sectors_show(struct device *dev, struct device_attribute *attr,
				      char *buf)
{
	return sysfs_emit(buf, "%*pbl\n", A29_SECTORS, &dev_to_a29(dev)->protected);
}
static DEVICE_ATTR_RO(protected_sectors);

static struct attribute *a29_attrs[] = {
	&dev_attr_manufacturer_id.attr,
	&dev_attr_device_id.attr,
	&dev_attr_protected_sectors.attr,
	NULL
};
ATTRIBUTE_GROUPS(a29);

static const struct of_device_id a29_of_match[] = {
	{ .compatible = "amic,a29512a" },
	{ }
};
MODULE_DEVICE_TABLE(of, a29_of_match);

static const struct platform_device_id a29_platform_ids[] = {
	{ "a29512a" },
	{ }
};
MODULE_DEVICE_TABLE(platform, a29_platform_ids);

DEFINE_PLATFORM_REMOVE(a29_map_remove);

static struct platform_driver a29_map_driver = {
	.driver = {
		.name = "a29512a",
		.of_match_table = a29_of_match,
		.dev_groups = a29_groups,
	},
	.id_table = a29_platform_ids,
	.probe = a29_map_probe,
	.remove = platform_remove_ptr(a29_map_remove),
	.shutdown = a29_map_shutdown,
};

static int __init a29_init(void)
{
	int ret;

	register_mtd_chip_driver(&a29_chip_driver);
	ret = platform_driver_register(&a29_map_driver);
	if (ret)
		unregister_mtd_chip_driver(&a29_chip_driver);
	return ret;
}
module_init(a29_init);

static void __exit a29_exit(void)
{
	platform_driver_unregister(&a29_map_driver);
	unregister_mtd_chip_driver(&a29_chip_driver);
}
module_exit(a29_exit);

MODULE_DESCRIPTION("AMIC A29512A parallel NOR flash");
MODULE_LICENSE("GPL");
