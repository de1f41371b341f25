/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_DELAY_H
#define MEMCHIP_COMPAT_DELAY_H

#include <linux/delay.h>

/*
 * usleep_range_state() came with 5.16. The drivers only pass TASK_UNINTERRUPTIBLE, so
 * usleep_range() does the same on older kernels.
 */
#ifndef HAVE_USLEEP_RANGE_STATE
#define usleep_range_state(min, max, state) usleep_range(min, max)
#endif

#endif
