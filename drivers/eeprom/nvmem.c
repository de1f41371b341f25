// SPDX-License-Identifier: GPL-2.0-only
/* The nvmem device, named and laid out in sysfs as at25 does it. */

#include <linux/module.h>
#include <linux/nvmem-consumer.h>

#include "../compat/nvmem.h"
#include "m95.h"

/* The core does not hold its in-kernel users to the device's size. */
static bool m95_nvmem_fits(const struct m95 *m95, unsigned int ofs, size_t len)
{
	return ofs <= m95->part->size && len <= m95->part->size - ofs;
}

static int m95_nvmem_read(void *priv, unsigned int ofs, void *buf, size_t len)
{
	struct m95 *m95 = priv;

	if (!m95_nvmem_fits(m95, ofs, len))
		return -EINVAL;
	return m95_read(m95, m95->part->array, ofs, buf, len);
}

static int m95_nvmem_write(void *priv, unsigned int ofs, void *buf, size_t len)
{
	struct m95 *m95 = priv;
	size_t done;
	int ret;

	if (!m95_nvmem_fits(m95, ofs, len))
		return -EINVAL;

	ret = wait_for_completion_killable(&m95->partitions_known);
	if (ret)
		return ret;

	/* The core hands on any result other than 0, so a positive one becomes a short count. */
	ret = m95_write(m95, ofs, buf, len, &done);
	if (ret == -EAGAIN && done && m95_program_writes_nvmem())
		return done;
	return ret;
}

static int m95_unbind_layout(struct device *layout, void *unused)
{
	device_release_driver(layout);
	return 0;
}

/*
 * The consumers of cells are linked to the layout device, not to ours. Left
 * bound, the last of them would remove the layout from inside its own unbind,
 * and deadlock.
 */
static void m95_unbind_consumers(void *nvmem_dev)
{
	device_for_each_child(nvmem_dev, NULL, m95_unbind_layout);
}

/* Consumers without a link keep the nvmem device, and its callbacks, alive. */
static int m95_nvmem_hold(struct m95 *m95, struct nvmem_device *nvmem)
{
	struct device *dev = device_find_child_by_name(m95->dev, nvmem_dev_name(nvmem));
	int ret;

	if (!dev)
		return -ENODEV;

	m95_get(m95);
	ret = devm_add_action_or_reset(dev, m95_put, m95);
	if (!ret)
		ret = devm_add_action(m95->dev, m95_unbind_consumers, dev);
	put_device(dev);
	return ret;
}

int m95_nvmem_register(struct m95 *m95)
{
	struct nvmem_config config = {
		.dev = m95->dev,
		.name = dev_name(m95->dev),
		.owner = THIS_MODULE,
		.type = NVMEM_TYPE_EEPROM,
		.read_only = m95->read_only,
		.root_only = true,
		.compat = IS_ENABLED(CONFIG_NVMEM_SYSFS),
		.base_dev = m95->dev,
		.reg_read = m95_nvmem_read,
		.reg_write = m95_nvmem_write,
		.priv = m95,
		.size = m95->part->size,
		.word_size = 1,
		.stride = 1,
	};
	struct nvmem_device *nvmem;

	nvmem_config_ignore_wp(&config);
	nvmem = devm_nvmem_register(m95->dev, &config);
	if (IS_ERR(nvmem))
		return PTR_ERR(nvmem);
	return m95_nvmem_hold(m95, nvmem);
}
