/* SPDX-License-Identifier: GPL-2.0-only */
/* Sharing a flash between a slow erase and those who may suspend it. */
#ifndef MEMCHIP_ERASE_SHARE_H
#define MEMCHIP_ERASE_SHARE_H

#include <linux/lockdep.h>
#include <linux/mutex.h>

#include "pace.h"

/* The least time for which an erase runs between two suspends. */
#define ERASE_SHARE_MIN_RUN_US	64

/*
 * No datasheet promises that a resumed erase goes on where it was, and on some
 * chips it may start over. So once an erase has been suspended this often, and has
 * run for this many times what we expect of it, it is left alone until it ends.
 */
#define ERASE_SHARE_SUSPENDS	8
#define ERASE_SHARE_PATIENCE	3

/**
 * struct erase_share - the locks of a flash, and its running erase
 * @change_lock: held from the start of an erase to its end; taken first
 * @chip_lock: held to talk to the chip, and guards all that follows. The
 *	eraser drops it while it sleeps.
 * @start: of the area being erased
 * @len: of that area; 0 if there is no erase
 * @wait: describes the eraser's wait; each suspend moves its start and its limit
 * @suspended_at: when the current suspend was asked for
 * @next_suspend: the earliest time for another
 * @suspends: how many there have been
 * @max_us: the longest that the erase takes if nobody suspends it
 * @left_alone: there will be no more suspends
 */
struct erase_share {
	struct mutex change_lock;	/* see above */
	struct mutex chip_lock;		/* see above */
	u32 start;
	u32 len;
	struct pace_wait wait;
	ktime_t suspended_at;
	ktime_t next_suspend;
	unsigned int suspends;
	u32 max_us;
	bool left_alone;
};

static inline void erase_share_init(struct erase_share *share)
{
	mutex_init(&share->change_lock);
	mutex_init(&share->chip_lock);
}

static inline bool erase_share_covers(const struct erase_share *share, u32 from, u32 len)
{
	return share->len && from < share->start + share->len && share->start < from + len;
}

/**
 * erase_share_enter() - take the chip lock, to work on a range
 * @share: of the flash
 * @from: start of the range
 * @len: its length
 *
 * Return: true if an erase is running elsewhere, which the caller must suspend.
 */
static inline bool erase_share_enter(struct erase_share *share, u32 from, u32 len)
{
	mutex_lock(&share->chip_lock);
	while (share->len) {
		s64 early_us = ktime_us_delta(share->next_suspend, ktime_get());

		if (share->left_alone || erase_share_covers(share, from, len)) {
			/* Wait in the erasers' own queue, so that they cannot starve us. */
			mutex_unlock(&share->chip_lock);
			mutex_lock(&share->change_lock);
			mutex_lock(&share->chip_lock);
			mutex_unlock(&share->change_lock);
		} else if (early_us >= 0) {
			/* Sleep in short steps, since the erase may end first. */
			pace_sleep(min_t(s64, early_us + 1, PACE_MAX_STEP_US), &share->chip_lock);
		} else {
			share->suspended_at = ktime_get();
			return true;
		}
	}
	return false;
}

/*
 * The erase has just been resumed, and may have lost all its progress. So give it its
 * full time again, and allow no more suspends if it does not seem to get anywhere.
 */
static inline void erase_share_allow_restart(struct erase_share *share)
{
	struct pace_wait *wait = &share->wait;
	u32 expected_us = max(pace_to_us(wait, wait->pace->mean), wait->typical_us);
	u32 ran_us = pace_elapsed_us(wait);

	wait->max_us = share->max_us + ran_us;
	if (++share->suspends >= ERASE_SHARE_SUSPENDS &&
	    ran_us > min(ERASE_SHARE_PATIENCE * expected_us, share->max_us)) {
		share->left_alone = true;
		wait->untypical = true;
	}
}

/*
 * Drop the chip lock, after resuming the erase if there is one. It now runs
 * for as long as it was held up, and so ends within about twice its own time
 * on a chip that keeps its progress.
 */
static inline void erase_share_leave(struct erase_share *share)
{
	if (share->len) {
		ktime_t now = ktime_get();
		ktime_t lost = ktime_sub(now, share->suspended_at);

		share->wait.start = ktime_add(share->wait.start, lost);
		share->next_suspend = ktime_add(now, max_t(s64, lost, ERASE_SHARE_MIN_RUN_US *
							   NSEC_PER_USEC));
		erase_share_allow_restart(share);
	}
	mutex_unlock(&share->chip_lock);
}

/* Wait for the erase that @share->wait describes, and let others in meanwhile. */
static inline int erase_share_wait(struct erase_share *share, u32 start, u32 len,
				   int (*poll)(void *data), void *data)
{
	int ret;

	lockdep_assert_held(&share->change_lock);
	lockdep_assert_held(&share->chip_lock);

	share->start = start;
	share->next_suspend = 0;
	share->suspends = 0;
	share->max_us = share->wait.max_us;
	share->left_alone = false;
	WRITE_ONCE(share->len, len);
	ret = pace_wait(&share->wait, &share->chip_lock, poll, data);
	WRITE_ONCE(share->len, 0);
	return ret;
}

#endif
