/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_DELAY_H
#define MEMCHIP_COMPAT_DELAY_H

#include <linux/delay.h>

/*
 * usleep_range_state() came with 5.16. The drivers only pass TASK_UNINTERRUPTIBLE, so
 * usleep_range() does the same on older kernels.
 */
#ifndef HAVE_USLEEP_RANGE_STATE
static inline void usleep_range_state(unsigned long min, unsigned long max, unsigned int state)
{
	usleep_range(min, max);
}
#endif

#endif
