// SPDX-License-Identifier: GPL-2.0-only
/* ST M95640 and M35B32 SPI EEPROMs: the parts, binding, and power management. */

#include <linux/debugfs.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/eeprom.h>

#include "../common/spi.h"
#include "event.h"

#define M95_HEADER_SIZE		3

#define M35_ID_SIZE		3
#define M35_ID			0x20100c
#define M35_ID_OTHER		0x20580c	/* the datasheet gives both */

static const struct m95_part m95640 = {
	.name = "M95640",
	.size = SZ_8K,
	.page_size = 32,
	.status_zeros = GENMASK(6, 4),
};

static const struct m95_part m95640_d = {
	.name = "M95640-D",
	.size = SZ_8K,
	.page_size = 32,
	.status_zeros = GENMASK(6, 4),
	.has_id_page = true,
};

static const struct m95_part m35b32 = {
	.name = "M35B32",
	.size = SZ_4K,
	.page_size = 256,
	.status_zeros = GENMASK(7, 6),
	.has_event_sector = true,
};

static struct dentry *m95_debugfs_root;

static void m95_free(struct kref *kref)
{
	struct m95 *m95 = container_of(kref, struct m95, kref);

	kfree(m95->event);
	kfree(m95->name);
	kfree(m95->header);
	kfree(m95->buf);
	kfree(m95);
}

void m95_put(void *data)
{
	struct m95 *m95 = data;

	kref_put(&m95->kref, m95_free);
}

static struct m95 *m95_alloc(struct spi_mem *mem, const struct m95_part *part)
{
	struct m95 *m95 = kzalloc(sizeof(*m95), GFP_KERNEL);

	if (!m95)
		return NULL;

	m95->mem = mem;
	m95->dev = &mem->spi->dev;
	m95->part = part;
	m95->skip_unchanged = true;
	kref_init(&m95->kref);
	rt_mutex_init(&m95->lock);
	pace_init(&m95->pace);
	pace_init(&m95->program_pace);
	spi_mem_set_drvdata(mem, m95);
	if (devm_add_action_or_reset(m95->dev, m95_put, m95))
		return NULL;

	m95->buf = kmalloc(M95_MAX_PAGE_SIZE, GFP_KERNEL);
	m95->header = kmalloc(M95_HEADER_SIZE, GFP_KERNEL);
	return m95->buf && m95->header ? m95 : NULL;
}

/* A node written for at25 describes the part. None of that is needed, but it must be true. */
static int m95_read_properties(struct m95 *m95)
{
	const struct {
		const char *name;
		u32 value;
		u32 ignored;
	} facts[] = {
		{ "size", m95->part->size },
		{ "pagesize", m95->part->page_size },
		{ "address-width", 16 },
		{ "at25,byte-len", m95->part->size },
		{ "at25,page-size", m95->part->page_size },
		{ "at25,addr-mode", EE_ADDR2, EE_READONLY },
	};
	unsigned int i;
	u32 value;

	m95->read_only = device_property_read_bool(m95->dev, "read-only");
	for (i = 0; i < ARRAY_SIZE(facts); i++) {
		if (device_property_read_u32(m95->dev, facts[i].name, &value))
			continue;
		if ((value & ~facts[i].ignored) != facts[i].value)
			return dev_err_probe(m95->dev, -EINVAL, "%s is %u, but the %s needs %u\n",
					     facts[i].name, value, m95->part->name,
					     facts[i].value);
		if (value & facts[i].ignored & EE_READONLY)
			m95->read_only = true;
	}
	return 0;
}

static int m95_claim_pins(struct m95 *m95)
{
	struct gpio_desc *reset;
	int ret;

	m95->wp = devm_gpiod_get_optional(m95->dev, "wp", GPIOD_OUT_HIGH);
	if (IS_ERR(m95->wp))
		return dev_err_probe(m95->dev, PTR_ERR(m95->wp), "cannot get wp-gpios\n");

	/* Neither datasheet asks for a delay once the supply is up. */
	ret = memchip_enable_supply(m95->dev);
	if (ret < 0 || !m95->part->has_event_sector)
		return min(ret, 0);

	/* RESET stops no cycle but hides it, so it is only ever released. */
	reset = devm_gpiod_get_optional(m95->dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(reset))
		return dev_err_probe(m95->dev, PTR_ERR(reset), "cannot get reset-gpios\n");
	if (reset)
		pace_sleep(M95_CYCLE_US, NULL);
	return 0;
}

static int m35_check_id(struct m95 *m95)
{
	int ret = m95_fetch(m95, M35_OP_RDID, M95_NO_ADDR, M35_ID_SIZE);
	u32 id;

	if (ret < 0)
		return ret;

	id = m95->buf[0] << 16 | m95->buf[1] << 8 | m95->buf[2];
	if (id == M35_ID_OTHER)
		dev_notice(m95->dev, "ID is 20 58 0c; taking it for an M35B32\n");
	else if (id != M35_ID)
		return dev_err_probe(m95->dev, -ENODEV, "ID is %3ph, expected 20 10 0c\n",
				     m95->buf);
	return 0;
}

static int m95_identify(struct m95 *m95)
{
	int ret;

	/* spi-gpio garbles its first command in mode 3, when it raises the clock. */
	m95_read_status(m95);
	ret = m95_ready(m95);

	/* With a status that no M35B32 gives, the ID still says what is there. */
	if (m95->part->has_event_sector && (!ret || m95->status & m95->part->status_zeros))
		ret = m35_check_id(m95) ?: ret;

	/* The M95640 has no ID. */
	if (!ret)
		ret = m95_check_alive(m95);
	if (ret != -EIO)
		return ret;
	return dev_err_probe(m95->dev, -ENODEV,
			     "status is %02x, expected bits %02x clear and bit 02 to follow WREN and WRDI\n",
			     m95->status, m95->part->status_zeros);
}

/* Wait for a running cycle, and set the error for later requests. */
static void m95_block(struct m95 *m95, int error)
{
	rt_mutex_lock(&m95->lock);
	if (m95->blocked != -ENODEV) {
		if (!m95_ready(m95))
			m35_attend(m95);
		m95->blocked = error;
	}
	rt_mutex_unlock(&m95->lock);
}

static void m95_stop(void *data)
{
	struct m95 *m95 = data;

	m95_block(m95, -ENODEV);
	if (m95->event)
		wake_up_all(&m95->event->wait);
}

static void m95_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

static int m95_debugfs_add(struct m95 *m95)
{
	struct dentry *dir = debugfs_create_dir(dev_name(m95->dev), m95_debugfs_root);

	debugfs_create_u64("write_cycles", 0444, dir, &m95->count.write_cycles);
	debugfs_create_u64("pages_skipped", 0444, dir, &m95->count.pages_skipped);
	debugfs_create_u64("verify_failures", 0444, dir, &m95->count.verify_failures);
	debugfs_create_u64("timeouts", 0444, dir, &m95->count.timeouts);
	return devm_add_action_or_reset(m95->dev, m95_debugfs_remove, dir);
}

static int m95_probe(struct spi_mem *mem)
{
	const struct m95_part *part = spi_get_device_match_data(mem->spi);
	struct m95 *m95;
	int ret;

	if (!part)
		return dev_err_probe(&mem->spi->dev, -ENODEV, "no compatible names the part\n");

	m95 = m95_alloc(mem, part);
	if (!m95)
		return -ENOMEM;

	ret = m95_read_properties(m95) ?: memchip_spi_setup(mem->spi, M95_MAX_HZ) ?:
	      m95_claim_pins(m95);
	if (ret)
		return ret;

	rt_mutex_lock(&m95->lock);
	ret = m95_identify(m95);
	rt_mutex_unlock(&m95->lock);

	/* On unbind the interfaces go first, then this, then the pins and the supply. */
	if (!ret)
		ret = devm_add_action_or_reset(m95->dev, m95_stop, m95);
	if (!ret && part->has_event_sector)
		ret = m35_event_register(m95);
	if (ret)
		return ret;

	/* MTD adds a read-only nvmem device on our node, and cells go to the first. */
	ret = m95_nvmem_register(m95) ?: m95_mtd_register(m95) ?: m95_debugfs_add(m95);
	if (ret)
		return ret;

	dev_info(m95->dev, "%s, %u KiB%s\n", part->name, part->size / SZ_1K,
		 m95->read_only ? ", read-only" : "");
	return 0;
}

static void m95_shutdown(struct spi_mem *mem)
{
	m95_stop(spi_mem_get_drvdata(mem));
}

static int m95_suspend(struct device *dev)
{
	m95_block(dev_to_m95(dev), -EBUSY);
	return 0;
}

static int m95_resume(struct device *dev)
{
	m95_block(dev_to_m95(dev), 0);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(m95_pm_ops, m95_suspend, m95_resume);

static const struct of_device_id m95_of_match[] = {
	{ .compatible = "st,m95640", .data = &m95640 },
	{ .compatible = "st,m95640-d", .data = &m95640_d },
	{ .compatible = "st,m35b32", .data = &m35b32 },
	{ }
};
MODULE_DEVICE_TABLE(of, m95_of_match);

static const struct spi_device_id m95_spi_ids[] = {
	{ "m95640", (kernel_ulong_t)&m95640 },
	{ "m95640-d", (kernel_ulong_t)&m95640_d },
	{ "m35b32", (kernel_ulong_t)&m35b32 },
	{ }
};
MODULE_DEVICE_TABLE(spi, m95_spi_ids);

static struct spi_mem_driver m95_driver = {
	.spidrv = {
		.driver = {
			.name = "m95",
			.of_match_table = m95_of_match,
			.dev_groups = m95_groups,
			.pm = pm_sleep_ptr(&m95_pm_ops),
		},
		.id_table = m95_spi_ids,
	},
	.probe = m95_probe,
	.shutdown = m95_shutdown,
};

static int __init m95_init(void)
{
	int ret;

	m95_debugfs_root = debugfs_create_dir("m95", NULL);
	ret = spi_mem_driver_register(&m95_driver);
	if (ret)
		debugfs_remove_recursive(m95_debugfs_root);
	return ret;
}
module_init(m95_init);

static void __exit m95_exit(void)
{
	spi_mem_driver_unregister(&m95_driver);
	debugfs_remove_recursive(m95_debugfs_root);
}
module_exit(m95_exit);

MODULE_DESCRIPTION("ST M95640 and M35B32 SPI EEPROMs");
MODULE_LICENSE("GPL");
