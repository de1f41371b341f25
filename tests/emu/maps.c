// SPDX-License-Identifier: GPL-2.0-only
/*
 * Boards that ask for the chip driver "a29512a" by its name.
 *
 * By default this module is a board file: it gives physmap a device with
 * platform data. With "own" it is a map driver itself, and an awkward one. Its
 * bulk reads come from a cache, and after the probe it passes writes on only
 * between set_vpp(1) and set_vpp(0), without counting those calls.
 */

#include <linux/module.h>
#include <linux/mtd/map.h>
#include <linux/mtd/mtd.h>
#include <linux/mtd/physmap.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

#define SOCKET_SPAN	SZ_1M

static bool own;
module_param(own, bool, 0);
MODULE_PARM_DESC(own, "Be the map driver, with the node /own-map if there is one");

static ulong base = 0x0c000000;
module_param(base, ulong, 0);
MODULE_PARM_DESC(base, "Address of the window");

static uint size = SZ_64K;
module_param(size, uint, 0);
MODULE_PARM_DESC(size, "Size of the window");

static uint width = 1;
module_param(width, uint, 0);
MODULE_PARM_DESC(width, "Width of the bus in bytes");

static bool both;
module_param(both, bool, 0);
MODULE_PARM_DESC(both, "Have physmap join the chips of both sockets");

static bool writes_pass;
module_param(writes_pass, bool, 0444);
MODULE_PARM_DESC(writes_pass, "Shows what set_vpp() was last told");

static struct platform_device *physmap;
static struct map_info bus, own_map;
static struct mtd_info *own_mtd;
static u8 cache[SZ_64K];
static DECLARE_BITMAP(cached, SZ_64K);

static void set_board_vpp(struct platform_device *pdev, int on)
{
	writes_pass = on;
}

static int add_physmap(void)
{
	const struct physmap_flash_data data = {
		.width = width,
		.probe_type = "a29512a",
		.set_vpp = set_board_vpp,
	};
	const struct resource windows[] = {
		DEFINE_RES_MEM(base, size),
		DEFINE_RES_MEM(base + SOCKET_SPAN, size),
	};
	struct device *parent = bus_find_device_by_name(&platform_bus_type, NULL,
							"emulated-clocked-bus");

	physmap = platform_device_register_resndata(parent, "physmap-flash", 0, windows,
						    both ? 2 : 1, &data, sizeof(data));
	put_device(parent);
	return PTR_ERR_OR_ZERO(physmap);
}

static void gated_write(struct map_info *map, const map_word value, unsigned long addr)
{
	if (writes_pass)
		map_write(&bus, value, addr);
}

static void set_gate(struct map_info *map, int open)
{
	writes_pass = open;
}

static void cached_copy_from(struct map_info *map, void *to, unsigned long from, ssize_t len)
{
	if (find_next_zero_bit(cached, from + len, from) < from + len) {
		map_copy_from(&bus, cache + from, from, len);
		bitmap_set(cached, from, len);
	}
	memcpy(to, cache + from, len);
}

static void invalidate(struct map_info *map, unsigned long from, ssize_t len)
{
	bitmap_clear(cached, from, len);
}

static int probe_own_map(void)
{
	int ret;

	writes_pass = true;
	own_mtd = do_map_probe("a29512a", &own_map);
	writes_pass = false;
	if (!own_mtd) {
		WARN(own_map.fldrv || own_map.fldrv_priv, "a failed probe has changed the map\n");
		return -ENXIO;
	}

	own_mtd->owner = THIS_MODULE;
	ret = mtd_device_register(own_mtd, NULL, 0);
	if (ret)
		map_destroy(own_mtd);
	return ret;
}

static int add_own_map(void)
{
	int ret;

	bus = (struct map_info){ .name = "own", .phys = base, .size = size, .bankwidth = width };
	simple_map_init(&bus);

	own_map = bus;
	own_map.write = gated_write;
	own_map.set_vpp = set_gate;
	own_map.copy_from = cached_copy_from;
	own_map.inval_cache = invalidate;
	own_map.device_node = of_find_node_by_path("/own-map");

	ret = probe_own_map();
	if (ret)
		of_node_put(own_map.device_node);
	return ret;
}

static int __init maps_init(void)
{
	return own ? add_own_map() : add_physmap();
}
module_init(maps_init);

static void __exit maps_exit(void)
{
	if (!own) {
		platform_device_unregister(physmap);
		return;
	}
	WARN_ON(mtd_device_unregister(own_mtd));
	map_destroy(own_mtd);
	of_node_put(own_map.device_node);
}
module_exit(maps_exit);

MODULE_DESCRIPTION("Map drivers that ask for a chip driver by name, for tests");
MODULE_LICENSE("GPL");
