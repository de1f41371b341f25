// SPDX-License-Identifier: GPL-2.0-only
/*
 * An interrupt storm. Each interrupt outlasts the A29512A's 50 us rule, and
 * its lateness shows for how long somebody has kept interrupts off.
 */

#include <linux/hrtimer.h>

#include "board.h"

#define HANDLER_US	60

static struct hrtimer timer;
static u64 gap_ns, worst_delay_ns, interrupts;

static enum hrtimer_restart storm_interrupt(struct hrtimer *t)
{
	u64 delay = ktime_sub(ktime_get(), hrtimer_get_expires(t));

	worst_delay_ns = max(worst_delay_ns, delay);
	interrupts++;
	emu_spin_until(emu_clock() + HANDLER_US * NSEC_PER_USEC);
	hrtimer_set_expires(t, ktime_add_ns(ktime_get(), gap_ns));
	return HRTIMER_RESTART;
}

void emu_storm_stop(void)
{
	hrtimer_cancel(&timer);
}

static int gap_set(void *data, u64 us)
{
	emu_storm_stop();
	if (!us)
		return 0;

	gap_ns = us * NSEC_PER_USEC;
	worst_delay_ns = 0;
	interrupts = 0;
	hrtimer_start(&timer, gap_ns, HRTIMER_MODE_REL_HARD);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(gap_fops, NULL, gap_set, "%llu\n");

void emu_storm_add_files(struct dentry *root)
{
	struct dentry *dir = debugfs_create_dir("storm", root);

	hrtimer_setup(&timer, storm_interrupt, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	debugfs_create_file_unsafe("gap_us", 0200, dir, NULL, &gap_fops);
	debugfs_create_u64("worst_delay_ns", 0400, dir, &worst_delay_ns);
	debugfs_create_u64("interrupts", 0400, dir, &interrupts);
}
