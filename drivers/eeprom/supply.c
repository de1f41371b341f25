// SPDX-License-Identifier: GPL-2.0-only
/* The state of the supply. */

#include <linux/sched.h>

#include "supply.h"

void m95_supply_init(struct m95_supply *supply)
{
	init_waitqueue_head(&supply->edge_done);
}

/* Returns 1 if the line is active, 0 if it is not or there is none, or an error. */
int m95_supply_is_failing(const struct m95_supply *supply)
{
	if (!supply->line)
		return 0;
	return gpiod_get_value_cansleep(supply->line);
}

/* The line has just become active. This may be called from an interrupt. */
void m95_supply_note_edge(struct m95_supply *supply)
{
	WRITE_ONCE(supply->edge_pending, true);
}

/* The work that the edge called for is done. */
void m95_supply_finish_edge(struct m95_supply *supply)
{
	WRITE_ONCE(supply->edge_pending, false);
	wake_up_all(&supply->edge_done);
}

/* That work needs the chip's lock, so the caller must not hold it. */
void m95_supply_await_edge_done(struct m95_supply *supply)
{
	wait_event(supply->edge_done, !m95_supply_edge_pending(supply));
}
