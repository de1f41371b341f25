/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The gate that every request passes on its way to a chip.
 *
 * Writeback, mtdblock and UBI go on working while the system suspends, and do not
 * try again after an error. So a request that finds the chip suspended waits at
 * the gate. Only one that finds the driver gone fails.
 */
#ifndef MEMCHIP_GATE_H
#define MEMCHIP_GATE_H

#include <linux/notifier.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

/**
 * struct gate - the state of one chip's gate
 * @lock: guards all that follows
 * @queue: for those who wait at the gate, and for whoever waits until they have left
 * @requests: how many are inside
 * @keeper: the task that has closed the gate for a suspend, or NULL
 * @shut: the gate is closed, and the last request has left
 * @gone: it is closed for good
 * @pm_notifier: tells of a suspend before any task is frozen
 */
struct gate {
	spinlock_t lock;	/* see above */
	wait_queue_head_t queue;
	unsigned int requests;
	struct task_struct *keeper;
	bool shut;
	bool gone;
	struct notifier_block pm_notifier;
};

void gate_init(struct gate *gate);
void gate_exit(struct gate *gate);
int gate_enter(struct gate *gate);
void gate_leave(struct gate *gate);
void gate_suspend(struct gate *gate);
void gate_resume(struct gate *gate);
void gate_close_for_good(struct gate *gate);

/* These take no lock, for interrupt threads and panics, which cannot wait at the gate. */
static inline bool gate_is_shut(const struct gate *gate)
{
	return READ_ONCE(gate->shut);
}

static inline bool gate_is_gone(const struct gate *gate)
{
	return READ_ONCE(gate->gone);
}

#endif
