/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the power-fail line says about the chip's supply.
 *
 * A cycle that is running when the supply drops leaves its page neither old nor
 * new. So while the line is active, a cycle may start only if the board has
 * promised enough time for it.
 */
#ifndef M95_SUPPLY_H
#define M95_SUPPLY_H

#include <linux/atomic.h>
#include <linux/gpio/consumer.h>
#include <linux/types.h>
#include <linux/wait.h>

/**
 * struct m95_supply - the state of the supply
 * @line: becomes active when the supply begins to fail; NULL if the board has none
 * @hold_up_us: how long the board promises that the supply lasts after that
 * @deadline_ns: when that time is over, after the last edge; 0 if it is not known
 * @edge_pending: the line has fired, and the work that this calls for is not yet
 *	done. The interrupt sets this and @deadline_ns without the chip's lock.
 * @edges: how often that work has been done
 * @edge_done: for those who wait until that work is done
 * @reserved_us: the part of @hold_up_us that is set aside for that work
 * @refused: a cycle has been refused since the last one on a sound supply
 * @reported: and that has been logged
 */
struct m95_supply {
	struct gpio_desc *line;
	u32 hold_up_us;
	atomic64_t deadline_ns;
	bool edge_pending;
	u32 edges;
	wait_queue_head_t edge_done;
	u32 reserved_us;
	bool refused;
	bool reported;
};

static inline bool m95_supply_edge_pending(const struct m95_supply *supply)
{
	return READ_ONCE(supply->edge_pending);
}

void m95_supply_init(struct m95_supply *supply);
int m95_supply_is_failing(const struct m95_supply *supply);
void m95_supply_note_edge(struct m95_supply *supply);
void m95_supply_forget_deadline(struct m95_supply *supply);
void m95_supply_finish_edge(struct m95_supply *supply);
void m95_supply_await_edge_done(struct m95_supply *supply);
int m95_supply_admit(struct m95_supply *supply, u32 needed_us);
bool m95_supply_take_refusal(struct m95_supply *supply);
void m95_supply_log_refusal(const struct m95_supply *supply, struct device *dev);

#endif
