// SPDX-License-Identifier: GPL-2.0-only
/* Device-tree overlays from user space: how tests wire up the board anew. */

#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

static DEFINE_MUTEX(overlay_lock);
static int overlays[8];
static unsigned int applied;

static int apply(const void *blob, size_t len)
{
	int ret, id = 0;

	if (applied == ARRAY_SIZE(overlays))
		return -ENOSPC;

	ret = emu_apply_overlay(blob, len, &id);
	if (!ret)
		overlays[applied++] = id;
	else if (id)
		of_overlay_remove(&id);
	return ret;
}

/* The whole blob comes in one write. */
static ssize_t overlay_write(struct file *file, const char __user *buf,
			     size_t len, loff_t *pos)
{
	void *blob = memdup_user(buf, min_t(size_t, len, SZ_64K));
	int ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);

	mutex_lock(&overlay_lock);
	ret = apply(blob, min_t(size_t, len, SZ_64K));
	mutex_unlock(&overlay_lock);
	kfree(blob);
	return ret ?: len;
}

static const struct file_operations overlay_fops = {
	.owner = THIS_MODULE,
	.write = overlay_write,
};

int emu_overlay_remove_all(void)
{
	int ret = 0;

	mutex_lock(&overlay_lock);
	while (applied && !ret)
		ret = of_overlay_remove(&overlays[--applied]);
	mutex_unlock(&overlay_lock);
	return ret;
}

static int unplug_set(void *data, u64 value)
{
	return emu_overlay_remove_all();
}
DEFINE_DEBUGFS_ATTRIBUTE(unplug_fops, NULL, unplug_set, "%llu\n");

void emu_overlay_add_files(struct dentry *root)
{
	debugfs_create_file("overlay", 0200, root, NULL, &overlay_fops);
	debugfs_create_file_unsafe("unplug", 0200, root, NULL, &unplug_fops);
}
