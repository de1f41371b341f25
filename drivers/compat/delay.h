/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_DELAY_H
#define MEMCHIP_COMPAT_DELAY_H

#include <linux/delay.h>

/* Since 5.16. The drivers sleep in no other state than the one of usleep_range(). */
#ifndef HAVE_USLEEP_RANGE_STATE
#define usleep_range_state(min, max, state) usleep_range(min, max)
#endif

#endif
