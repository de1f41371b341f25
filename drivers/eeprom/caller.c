// SPDX-License-Identifier: GPL-2.0-only
/*
 * Who may be given a short count.
 *
 * A program's write() that a failing supply has stopped returns what it has stored.
 * MTD and nvmem pass such a count on only as a success, which their callers in the
 * kernel would take for the whole, and neither says who is calling. So this file looks
 * at the system call that is under way: if its first argument is one of the chip's own
 * files, a program is writing that. Everybody else gets -EAGAIN.
 */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/magic.h>
#include <linux/major.h>
#include <linux/ptrace.h>
#include <linux/sched.h>
#include <linux/sched/task_stack.h>
#include <asm/syscall.h>

#include "m95.h"

/* Returns NULL, or a file for which fput() must follow. */
static struct file *m95_file_of_call(void)
{
	unsigned long args[6];

	if (current->flags & (PF_KTHREAD | PF_EXITING))
		return NULL;

	syscall_get_arguments(current, current_pt_regs(), args);
	return fget(args[0]);
}

/* Is a program writing the "eeprom" or the "nvmem" file? */
bool m95_program_writes_nvmem(void)
{
	struct file *file = m95_file_of_call();
	const char *name;
	bool found;

	if (!file)
		return false;

	name = file_dentry(file)->d_name.name;
	found = file_inode(file)->i_sb->s_magic == SYSFS_MAGIC &&
		(!strcmp(name, "eeprom") || !strcmp(name, "nvmem"));
	fput(file);
	return found;
}

/* Is a program writing /dev/mtdX, and is that this chip and not one stacked on it? */
static bool m95_program_writes_mtd(struct m95 *m95)
{
	struct file *file = m95_file_of_call();
	struct mtd_info *mtd = NULL;
	struct inode *inode;
	bool found;

	if (!file)
		return false;

	inode = file_inode(file);
	if (S_ISCHR(inode->i_mode) && imajor(inode) == MTD_CHAR_MAJOR)
		mtd = get_mtd_device(NULL, iminor(inode) / 2);
	fput(file);
	if (IS_ERR_OR_NULL(mtd))
		return false;

	found = mtd_get_master(mtd) == &m95->base.mtd;
	put_mtd_device(mtd);
	return found;
}

/*
 * Returns the result for an MTD write that the supply has stopped at @ofs.
 *
 * /dev/mtdX answers a short count by asking for the rest at once, and forgets the count
 * if that fails with anything other than -ENOSPC. So the stop is noted, for that second
 * call to get the one error which the program will not see.
 */
int m95_end_short_write(struct m95 *m95, u32 ofs)
{
	if (!m95_program_writes_mtd(m95))
		return -EAGAIN;

	WRITE_ONCE(m95->short_write.stopped_at, ofs);
	WRITE_ONCE(m95->short_write.pid, task_pid_nr(current));
	return 0;
}

/* If two stopped writers race here, one of them gets -EAGAIN in place of its count. */
bool m95_follows_short_write(struct m95 *m95, u32 ofs)
{
	if (READ_ONCE(m95->short_write.pid) != task_pid_nr(current))
		return false;

	WRITE_ONCE(m95->short_write.pid, 0);
	return READ_ONCE(m95->short_write.stopped_at) == ofs;
}
