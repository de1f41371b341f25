// SPDX-License-Identifier: GPL-2.0-only
/* The state of the supply. */

#include <linux/device.h>
#include <linux/ktime.h>

#include "supply.h"

/* How many chips have time set aside. A record may have to wait for any chip on its bus. */
static atomic_t m95_reservations;

/* Set time aside for a record that is armed, or none. */
void m95_supply_reserve(struct m95_supply *supply, u32 us)
{
	atomic_add(!!us - !!supply->reserved_us, &m95_reservations);
	supply->reserved_us = us;
}

bool m95_supply_any_reserved(void)
{
	return atomic_read(&m95_reservations);
}

/*
 * May work begin now that takes @needed_us? Returns 0 or -EAGAIN. It goes by the last
 * m95_line_look() and the interrupts since, and never sleeps.
 */
int m95_supply_admit(struct m95_supply *supply, u32 needed_us)
{
	ktime_t edge, end;

	if (!m95_line_has_fired(supply->line)) {
		supply->refused = false;
		supply->reported = false;
		return 0;
	}

	edge = atomic64_read(&supply->line->edge_ns);
	end = ktime_add_us(ktime_get(), needed_us + supply->reserved_us);
	if (edge && !ktime_after(end, ktime_add_us(edge, supply->hold_up_us)))
		return 0;

	supply->refused = true;
	return -EAGAIN;
}

/* Returns true once for each power failure that has refused a cycle. */
bool m95_supply_take_refusal(struct m95_supply *supply)
{
	if (!supply->refused || supply->reported)
		return false;

	supply->reported = true;
	return true;
}

void m95_supply_log_refusal(const struct m95_supply *supply, struct device *dev)
{
	dev_warn(dev, "the supply is failing: power-fail-gpios is active, and %s\n",
		 supply->hold_up_us ? "a write would outlast st,hold-up-us" :
				      "the node has no st,hold-up-us to allow a write");
}
