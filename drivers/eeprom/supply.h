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

#include <linux/kthread.h>

#include "line.h"

/**
 * struct m95_supply - the state of the supply
 * @line: NULL if the board has none
 * @hold_up_us: how long the board promises that the supply lasts after an edge
 * @starter: the real-time thread that starts cycles
 * @listener: hears of each edge, if the part has work to do then
 * @worker: the real-time thread for that work
 * @edge_work: that work
 * @edge_pending: it is not yet done. @listener sets this without the chip's lock.
 * @edges: how often it has been done
 * @reserved_us: the part of @hold_up_us that is set aside for it
 * @refused: a cycle has been refused since the last one on a sound supply
 * @reported: and that has been logged
 */
struct m95_supply {
	struct m95_line *line;
	u32 hold_up_us;
	struct kthread_worker *starter;
	struct notifier_block listener;
	struct kthread_worker *worker;
	struct kthread_work edge_work;
	bool edge_pending;
	u32 edges;
	u32 reserved_us;
	bool refused;
	bool reported;
};

static inline bool m95_supply_edge_pending(const struct m95_supply *supply)
{
	return READ_ONCE(supply->edge_pending);
}

void m95_supply_reserve(struct m95_supply *supply, u32 us);
bool m95_supply_any_reserved(void);
int m95_supply_admit(struct m95_supply *supply, u32 needed_us);
bool m95_supply_take_refusal(struct m95_supply *supply);
void m95_supply_log_refusal(const struct m95_supply *supply, struct device *dev);

#endif
