/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_DELAY_H
#define MEMCHIP_COMPAT_DELAY_H

#include <linux/delay.h>

/* Since 5.16. The drivers sleep in no other state than the one of usleep_range(). */
#ifndef HAVE_USLEEP_RANGE_STATE
static inline void usleep_range_state(unsigned long min, unsigned long max, unsigned int state)
{
	usleep_range(min, max);
}
#endif

#endif
