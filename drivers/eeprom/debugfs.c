// SPDX-License-Identifier: GPL-2.0-only
/* See Documentation/ABI/testing/debugfs-m95. */

#include <linux/debugfs.h>

#include "m95.h"

static struct dentry *m95_debugfs_root;

static void m95_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

int m95_debugfs_register(struct m95 *m95)
{
	struct dentry *dir = debugfs_create_dir(dev_name(m95->dev), m95_debugfs_root);

	debugfs_create_u64("write_cycles", 0444, dir, &m95->count.write_cycles);
	debugfs_create_u64("pages_skipped", 0444, dir, &m95->count.pages_skipped);
	debugfs_create_u64("verify_failures", 0444, dir, &m95->count.verify_failures);
	debugfs_create_u64("timeouts", 0444, dir, &m95->count.timeouts);
	return devm_add_action_or_reset(m95->dev, m95_debugfs_remove, dir);
}

void m95_debugfs_init(void)
{
	m95_debugfs_root = debugfs_create_dir("m95", NULL);
}

void m95_debugfs_exit(void)
{
	debugfs_remove_recursive(m95_debugfs_root);
}
