// SPDX-License-Identifier: GPL-2.0-only
/* /dev/m35-eventN. include/uapi/linux/m35-event.h describes it. */

#include <linux/capability.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "event.h"
#include "m95.h"

#define M35_MAX_EVENT_SIZE	(M35_MAX_EVENT_PAGES * M35_PAGE_SIZE)

union m35_request {
	struct m35_event_resize resize;
	struct m35_event_program program;
	struct m35_event_erase erase;
	struct m35_event_commit commit;
	struct m35_event_arm arm;
};

static DEFINE_IDA(m35_ida);

static struct m35_event *file_to_event(struct file *file)
{
	return container_of(file->private_data, struct m35_event, misc);
}

/* The misc core never runs this during misc_deregister(), so the chip is still there. */
static int m35_open(struct inode *inode, struct file *file)
{
	struct m95 *m95 = file_to_event(file)->m95;

	if (m95->read_only && file->f_mode & FMODE_WRITE)
		return -EROFS;
	memchip_get(&m95->base);
	return 0;
}

static int m35_release(struct inode *inode, struct file *file)
{
	memchip_put(&file_to_event(file)->m95->base);
	return 0;
}

static ssize_t m35_file_read(struct file *file, char __user *to, size_t len, loff_t *pos)
{
	ssize_t ret;
	u8 *buf;

	len = min_t(size_t, len, M35_MAX_EVENT_SIZE);
	buf = kmalloc(len, GFP_KERNEL);
	if (!buf)
		return -ENOMEM;

	ret = m35_read(file_to_event(file), *pos, buf, len);
	if (ret > 0 && copy_to_user(to, buf, ret))
		ret = -EFAULT;
	if (ret > 0)
		*pos += ret;
	kfree(buf);
	return ret;
}

static loff_t m35_llseek(struct file *file, loff_t offset, int whence)
{
	struct m35_event_info info = {};
	int ret;

	if (whence == SEEK_END) {
		ret = m35_info(file_to_event(file), &info);
		if (ret)
			return ret;
	}
	return generic_file_llseek_size(file, offset, whence, M35_MAX_EVENT_SIZE, info.event_size);
}

static __poll_t m35_poll(struct file *file, poll_table *table)
{
	struct m35_event *event = file_to_event(file);
	u32 state;

	poll_wait(file, &event->m95->poll_wait, table);
	if (READ_ONCE(event->m95->blocked) == -ENODEV)
		return EPOLLERR | EPOLLHUP;

	state = READ_ONCE(event->state);
	if (state == M35_EVENT_STORED || state == M35_EVENT_FAILED)
		return EPOLLIN | EPOLLRDNORM | EPOLLPRI;
	return EPOLLIN | EPOLLRDNORM;
}

/* The data is copied before the chip is taken, so that no page fault delays the record. */
static u8 *m35_get_data(u64 address, u32 len)
{
	if (len > M35_MAX_EVENT_SIZE)
		return ERR_PTR(-EINVAL);
	if (address != (uintptr_t)address)
		return ERR_PTR(-EFAULT);
	return memdup_user(u64_to_user_ptr(address), len);
}

static int m35_ioctl_resize(struct m35_event *event, const union m35_request *request)
{
	const struct m35_event_resize *resize = &request->resize;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (resize->flags || memchr_inv(resize->reserved, 0, sizeof(resize->reserved)))
		return -EINVAL;
	return m35_resize(event, resize->pages);
}

static int m35_ioctl_program(struct m35_event *event, const union m35_request *request)
{
	const struct m35_event_program *program = &request->program;
	u8 *data;
	int ret;

	if (program->flags || memchr_inv(program->reserved, 0, sizeof(program->reserved)))
		return -EINVAL;

	data = m35_get_data(program->data, program->length);
	if (IS_ERR(data))
		return PTR_ERR(data);
	ret = m35_program(event, program->offset, data, program->length);
	kfree(data);
	return ret;
}

static int m35_ioctl_erase(struct m35_event *event, const union m35_request *request)
{
	const struct m35_event_erase *erase = &request->erase;

	if (erase->flags & ~M35_EVENT_ERASE_SECTOR ||
	    memchr_inv(erase->reserved, 0, sizeof(erase->reserved)))
		return -EINVAL;
	if (!(erase->flags & M35_EVENT_ERASE_SECTOR))
		return m35_erase_page(event, erase->page);
	if (erase->page)
		return -EINVAL;
	return m35_erase_sector(event);
}

static int m35_ioctl_commit(struct m35_event *event, const union m35_request *request)
{
	const struct m35_event_commit *commit = &request->commit;

	if (commit->flags || memchr_inv(commit->reserved, 0, sizeof(commit->reserved)))
		return -EINVAL;
	return m35_commit(event, commit->offset);
}

static int m35_ioctl_arm(struct m35_event *event, const union m35_request *request)
{
	const struct m35_event_arm *arm = &request->arm;
	u8 *data;
	int ret;

	if (arm->flags || memchr_inv(arm->reserved, 0, sizeof(arm->reserved)))
		return -EINVAL;

	data = m35_get_data(arm->data, arm->length);
	if (IS_ERR(data))
		return PTR_ERR(data);
	ret = m35_arm(event, arm->offset, data, arm->length, arm->tag);
	kfree(data);
	return ret;
}

static int m35_ioctl_disarm(struct m35_event *event, const union m35_request *request)
{
	return m35_disarm(event);
}

static const struct m35_change {
	unsigned int cmd;
	int (*run)(struct m35_event *event, const union m35_request *request);
} m35_changes[] = {
	{ M35_EVENT_RESIZE, m35_ioctl_resize },
	{ M35_EVENT_PROGRAM, m35_ioctl_program },
	{ M35_EVENT_ERASE, m35_ioctl_erase },
	{ M35_EVENT_COMMIT, m35_ioctl_commit },
	{ M35_EVENT_ARM, m35_ioctl_arm },
	{ M35_EVENT_DISARM, m35_ioctl_disarm },
};

static int m35_ioctl_info(struct m35_event *event, void __user *arg)
{
	struct m35_event_info info;
	int ret = m35_info(event, &info);

	if (ret)
		return ret;
	return copy_to_user(arg, &info, sizeof(info)) ? -EFAULT : 0;
}

static long m35_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct m35_event *event = file_to_event(file);
	void __user *argp = (void __user *)arg;
	union m35_request request;
	unsigned int i, size;

	if (cmd == M35_EVENT_INFO)
		return m35_ioctl_info(event, argp);

	for (i = 0; m35_changes[i].cmd != cmd; i++)
		if (i + 1 == ARRAY_SIZE(m35_changes))
			return -ENOTTY;

	if (!(file->f_mode & FMODE_WRITE))
		return -EBADF;
	size = min_t(size_t, _IOC_SIZE(cmd), sizeof(request));
	if (!size && arg)
		return -EINVAL;
	if (copy_from_user(&request, argp, size))
		return -EFAULT;
	return m35_changes[i].run(event, &request);
}

static const struct file_operations m35_fops = {
	.owner = THIS_MODULE,
	.open = m35_open,
	.release = m35_release,
	.read = m35_file_read,
	.llseek = m35_llseek,
	.poll = m35_poll,
	.unlocked_ioctl = m35_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static void m35_event_unregister(void *data)
{
	struct m35_event *event = data;

	misc_deregister(&event->misc);
	ida_free(&m35_ida, event->id);
}

int m35_event_register(struct m95 *m95)
{
	struct m35_event *event = m95->priv;
	int ret;

	event->id = ida_alloc(&m35_ida, GFP_KERNEL);
	if (event->id < 0)
		return event->id;

	snprintf(event->name, sizeof(event->name), "m35-event%d", event->id);
	event->misc.minor = MISC_DYNAMIC_MINOR;
	event->misc.name = event->name;
	event->misc.fops = &m35_fops;
	event->misc.parent = m95->dev;
	ret = misc_register(&event->misc);
	if (ret) {
		ida_free(&m35_ida, event->id);
		return ret;
	}
	return devm_add_action_or_reset(m95->dev, m35_event_unregister, event);
}
