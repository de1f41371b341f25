// SPDX-License-Identifier: GPL-2.0-only

#include <linux/async.h>
#include <linux/sched.h>
#include <linux/suspend.h>

#include "gate.h"

/*
 * Another driver may read the chip in its own suspend or resume callback, which runs in
 * the keeper or in an async worker that the keeper waits for. At the gate it would wait
 * for ever. So it passes, and takes the bus as it finds it, as under the stock drivers.
 */
static bool gate_lets_pass(const struct gate *gate)
{
	return !gate->keeper || gate->keeper == current || current_is_async();
}

/*
 * Begin a request. Returns 0, after which gate_leave() must follow, or -ENODEV. A
 * request must not enter twice, since a suspend may begin in between.
 */
int gate_enter(struct gate *gate)
{
	int ret = -ENODEV;

	spin_lock_irq(&gate->lock);
	wait_event_lock_irq(gate->queue, gate->gone || gate_lets_pass(gate), gate->lock);
	if (!gate->gone) {
		gate->requests++;
		ret = 0;
	}
	spin_unlock_irq(&gate->lock);
	return ret;
}

void gate_leave(struct gate *gate)
{
	spin_lock_irq(&gate->lock);
	if (!--gate->requests)
		wake_up_all(&gate->queue);
	spin_unlock_irq(&gate->lock);
}

/* Keep new requests out, and wait for those inside. The caller holds the lock. */
static void gate_drain(struct gate *gate)
{
	gate->keeper = current;
	wait_event_lock_irq(gate->queue, !gate->requests, gate->lock);
}

/* Afterwards no request is inside, and new ones wait until gate_resume(). */
void gate_suspend(struct gate *gate)
{
	spin_lock_irq(&gate->lock);
	gate_drain(gate);
	WRITE_ONCE(gate->shut, true);
	spin_unlock_irq(&gate->lock);
}

void gate_resume(struct gate *gate)
{
	spin_lock_irq(&gate->lock);
	if (!gate->gone)
		WRITE_ONCE(gate->shut, false);
	gate->keeper = NULL;
	wake_up_all(&gate->queue);
	spin_unlock_irq(&gate->lock);
}

/* Afterwards no request is inside, and new ones fail. */
void gate_close_for_good(struct gate *gate)
{
	spin_lock_irq(&gate->lock);
	WRITE_ONCE(gate->gone, true);
	wake_up_all(&gate->queue);
	spin_unlock_irq(&gate->lock);

	gate_suspend(gate);
}

/*
 * A task cannot be frozen within a request, since it may hold its caller's locks. The
 * freezer gives a suspend up after 20 s, and a slow chip can take longer than that.
 * So the requests that are under way end first. The gate then opens again, since a
 * task that waits at it could not be frozen either.
 */
static int gate_before_freezing(struct notifier_block *block, unsigned long event, void *unused)
{
	struct gate *gate = container_of(block, struct gate, pm_notifier);

	if (event != PM_SUSPEND_PREPARE && event != PM_HIBERNATION_PREPARE)
		return NOTIFY_DONE;

	spin_lock_irq(&gate->lock);
	gate_drain(gate);
	spin_unlock_irq(&gate->lock);
	gate_resume(gate);
	return NOTIFY_OK;
}

/* Open a zeroed gate. gate_exit() must follow. */
void gate_init(struct gate *gate)
{
	spin_lock_init(&gate->lock);
	init_waitqueue_head(&gate->queue);
	gate->pm_notifier.notifier_call = gate_before_freezing;
	register_pm_notifier(&gate->pm_notifier);
}

/* A gate that has been closed for good still refuses requests after this. */
void gate_exit(struct gate *gate)
{
	unregister_pm_notifier(&gate->pm_notifier);
}
