// SPDX-License-Identifier: GPL-2.0-only
/* The state of the supply. */

#include <linux/device.h>
#include <linux/ktime.h>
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
	atomic64_set(&supply->deadline_ns, ktime_add_us(ktime_get(), supply->hold_up_us));
	WRITE_ONCE(supply->edge_pending, true);
}

/* Nobody was watching when the line became active, so no time can be counted on. */
void m95_supply_forget_deadline(struct m95_supply *supply)
{
	atomic64_set(&supply->deadline_ns, 0);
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

/* May work begin that takes @needed_us? Returns 0, -EAGAIN, or the line's error. */
int m95_supply_admit(struct m95_supply *supply, u32 needed_us)
{
	int failing = m95_supply_is_failing(supply);
	ktime_t end;

	if (failing < 0)
		return failing;
	if (!failing) {
		supply->refused = false;
		supply->reported = false;
		return 0;
	}

	/*
	 * If the interrupt of this edge has not come yet, the deadline is that of
	 * an earlier edge. It is then too early, which is the safe side.
	 */
	end = ktime_add_us(ktime_get(), needed_us + supply->reserved_us);
	if (!ktime_after(end, atomic64_read(&supply->deadline_ns)))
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
