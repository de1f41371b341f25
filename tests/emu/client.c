// SPDX-License-Identifier: GPL-2.0-only
/*
 * A user of the drivers inside the kernel, for what user space cannot do: pass
 * awkward buffers, see a failed write's count, and consume an nvmem cell.
 *
 * debugfs, in memchip-client:
 *   run     takes "read|write|spi kmalloc|unaligned|vmalloc|stack OFFSET LENGTH".
 *           It reads or writes mtd0, or sends 03h to a "memchip,test-client".
 *   erase   takes a length, and erases that much of mtd0 from a work item, which
 *           a system suspend does not freeze
 *   panic   takes milliseconds, and panics from a timer after them
 *   data    the bytes to write, and those that were read
 *   retlen  the count that the last call returned
 *   cell    the nvmem cell of a "memchip,test-consumer"
 *   hold    takes 1 to get the cell of the node /holder without any device, so that no
 *           link can take it away, and 0 to let it go
 *   held    that cell
 */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mtd/mtd.h>
#include <linux/nvmem-consumer.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/timer.h>
#include <linux/vmalloc.h>
#include <linux/workqueue.h>

#define DATA_SIZE	SZ_16K
#define STACK_SIZE	256

static struct dentry *root;
static struct spi_device *raw_device;
static u8 data[DATA_SIZE];
static size_t retlen;

static int raw_read(u8 *buf, u32 len)
{
	u8 *command = kzalloc(4, GFP_KERNEL);
	struct spi_transfer xfers[] = {
		{ .tx_buf = command, .len = 4 },
		{ .rx_buf = buf, .len = len },
	};
	int ret = -ENODEV;

	if (command && raw_device) {
		command[0] = 0x03;
		ret = spi_sync_transfer(raw_device, xfers, ARRAY_SIZE(xfers));
	}
	kfree(command);
	return ret;
}

static int run(const char *action, u8 *buf, u32 offset, u32 len)
{
	struct mtd_info *mtd;
	int ret;

	if (!strcmp(action, "spi"))
		return raw_read(buf, len);

	mtd = get_mtd_device(NULL, 0);
	if (IS_ERR(mtd))
		return PTR_ERR(mtd);

	if (!strcmp(action, "write")) {
		memcpy(buf, data, len);
		ret = mtd_write(mtd, offset, len, &retlen, buf);
	} else {
		ret = mtd_read(mtd, offset, len, &retlen, buf);
		memcpy(data, buf, len);
	}
	put_mtd_device(mtd);
	return ret;
}

static ssize_t run_write(struct file *file, const char __user *text, size_t count, loff_t *pos)
{
	char line[64] = "", action[8], kind[16];
	u8 on_stack[STACK_SIZE], *heap;
	u32 offset, len;
	int ret;

	if (simple_write_to_buffer(line, sizeof(line) - 1, pos, text, count) <= 0 ||
	    sscanf(line, "%7s %15s %u %u", action, kind, &offset, &len) != 4 || len > DATA_SIZE)
		return -EBADMSG;

	if (!strcmp(kind, "stack"))
		return len > STACK_SIZE ? -EBADMSG : run(action, on_stack, offset, len) ?: count;

	heap = strcmp(kind, "vmalloc") ? kmalloc(2 * DATA_SIZE, GFP_KERNEL) : vmalloc(DATA_SIZE);
	if (!heap)
		return -ENOMEM;
	ret = run(action, heap + !strcmp(kind, "unaligned"), offset, len);
	kvfree(heap);
	return ret ?: count;
}

static const struct file_operations run_fops = {
	.owner = THIS_MODULE,
	.write = run_write,
};

static u64 erase_len;

static void erase_now(struct work_struct *work)
{
	struct mtd_info *mtd = get_mtd_device(NULL, 0);
	struct erase_info erase = { .len = erase_len };

	if (WARN_ON(IS_ERR(mtd)))
		return;
	WARN_ON(mtd_erase(mtd, &erase));
	put_mtd_device(mtd);
}

static DECLARE_WORK(erase_work, erase_now);

static int erase_set(void *unused, u64 len)
{
	erase_len = len;
	return schedule_work(&erase_work) ? 0 : -EBUSY;
}
DEFINE_DEBUGFS_ATTRIBUTE(erase_fops, NULL, erase_set, "%llu\n");

static void panic_now(struct timer_list *timer)
{
	panic("memchip-client: the time has come");
}

static DEFINE_TIMER(panic_timer, panic_now);

static int panic_set(void *unused, u64 ms)
{
	mod_timer(&panic_timer, jiffies + msecs_to_jiffies(ms));
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(panic_fops, NULL, panic_set, "%llu\n");

static ssize_t data_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	return simple_read_from_buffer(buf, len, pos, data, sizeof(data));
}

static ssize_t data_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	return simple_write_to_buffer(data, sizeof(data), pos, buf, len) ?: -ENOSPC;
}

static const struct file_operations data_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = data_read,
	.write = data_write,
};

static ssize_t cell_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	size_t size;
	void *bytes = nvmem_cell_read(file->private_data, &size);
	ssize_t ret;

	if (IS_ERR(bytes))
		return PTR_ERR(bytes);
	ret = simple_read_from_buffer(buf, len, pos, bytes, size);
	kfree(bytes);
	return ret;
}

static ssize_t cell_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	void *bytes = memdup_user(buf, len);
	ssize_t ret;

	if (IS_ERR(bytes))
		return PTR_ERR(bytes);
	ret = nvmem_cell_write(file->private_data, bytes, len);
	kfree(bytes);
	return ret;
}

static const struct file_operations cell_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = cell_read,
	.write = cell_write,
};

static void remove_file(void *file)
{
	debugfs_remove(file);
}

static int consumer_probe(struct platform_device *pdev)
{
	struct nvmem_cell *cell = devm_nvmem_cell_get(&pdev->dev, "cell");

	if (IS_ERR(cell))
		return PTR_ERR(cell);
	return devm_add_action_or_reset(&pdev->dev, remove_file,
					debugfs_create_file("cell", 0600, root, cell, &cell_fops));
}

static int hold_set(void *unused, u64 hold)
{
	static struct nvmem_cell *cell;
	static struct dentry *file;
	struct device_node *node;

	debugfs_remove(file);
	if (file)
		nvmem_cell_put(cell);
	file = NULL;
	if (!hold)
		return 0;

	node = of_find_node_by_path("/holder");
	cell = of_nvmem_cell_get(node, "cell");
	of_node_put(node);
	if (IS_ERR(cell))
		return PTR_ERR(cell);
	file = debugfs_create_file("held", 0600, root, cell, &cell_fops);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(hold_fops, NULL, hold_set, "%llu\n");

static const struct of_device_id consumer_of_match[] = {
	{ .compatible = "memchip,test-consumer" },
	{ }
};

static struct platform_driver consumer_driver = {
	.driver = { .name = "memchip-consumer", .of_match_table = consumer_of_match },
	.probe = consumer_probe,
};

static void forget_raw_device(void *unused)
{
	raw_device = NULL;
}

static int raw_probe(struct spi_device *spi)
{
	raw_device = spi;
	return devm_add_action_or_reset(&spi->dev, forget_raw_device, NULL);
}

static const struct spi_device_id raw_ids[] = {
	{ "test-client" },
	{ }
};

static struct spi_driver raw_driver = {
	.driver.name = "memchip-client",
	.id_table = raw_ids,
	.probe = raw_probe,
};

/* It has no exit: a guest that has loaded it keeps it. */
static int __init client_init(void)
{
	root = debugfs_create_dir("memchip-client", NULL);
	debugfs_create_file("run", 0200, root, NULL, &run_fops);
	debugfs_create_file_unsafe("erase", 0200, root, NULL, &erase_fops);
	debugfs_create_file_unsafe("panic", 0200, root, NULL, &panic_fops);
	debugfs_create_file_unsafe("hold", 0200, root, NULL, &hold_fops);
	debugfs_create_file("data", 0600, root, NULL, &data_fops);
	debugfs_create_size_t("retlen", 0400, root, &retlen);
	return platform_driver_register(&consumer_driver) ?: spi_register_driver(&raw_driver);
}
module_init(client_init);

MODULE_DESCRIPTION("In-kernel user of the memchip drivers, for tests");
MODULE_LICENSE("GPL");
