/* SPDX-License-Identifier: GPL-2.0-only */
/* What the power-fail line says about the chip's supply. */
#ifndef M95_SUPPLY_H
#define M95_SUPPLY_H

#include <linux/gpio/consumer.h>
#include <linux/types.h>
#include <linux/wait.h>

/**
 * struct m95_supply - the state of the supply
 * @line: becomes active when the supply begins to fail; NULL if the board has none
 * @edge_pending: the line has fired, and the work that this calls for is not yet
 *	done. The interrupt sets it without the chip's lock.
 * @edge_done: for those who wait until that work is done
 */
struct m95_supply {
	struct gpio_desc *line;
	bool edge_pending;
	wait_queue_head_t edge_done;
};

static inline bool m95_supply_edge_pending(const struct m95_supply *supply)
{
	return READ_ONCE(supply->edge_pending);
}

void m95_supply_init(struct m95_supply *supply);
int m95_supply_is_failing(const struct m95_supply *supply);
void m95_supply_note_edge(struct m95_supply *supply);
void m95_supply_finish_edge(struct m95_supply *supply);
void m95_supply_await_edge_done(struct m95_supply *supply);

#endif
