/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Waiting for a chip's self-timed cycle: sleep for most of it, then poll in
 * small steps. Real parts differ from their datasheets by large factors, so
 * both the sleep and the step come from what this chip has needed so far.
 */
#ifndef MEMCHIP_PACE_H
#define MEMCHIP_PACE_H

#include <linux/hrtimer.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/sched.h>

#include "../compat/delay.h"

#define PACE_SHIFT		16
#define PACE_TYPICAL		0x10000

#define PACE_MIN_STEP_US	4U
#define PACE_SHORT_STEP_US	25U
#define PACE_MAX_STEP_US	1000U
#define PACE_MAX_EARLY		11U

/* Waking up a tick late adds little to a cycle that lasts so many ticks. */
#define PACE_LONG_TICKS		16
#define PACE_SPIN_US		10U

/*
 * pace_wait_closely() polls up to PACE_CLOSE_POLLS times without a pause. The other
 * three values set how fast pace_correct_aim() moves the moment to wake up.
 */
#define PACE_CLOSE_POLLS	4U
#define PACE_LATER_SHIFT	11
#define PACE_EARLIER_SHIFT	16
#define PACE_CLOSE_MAX_EARLY	52U

/**
 * struct pace - what is known of one kind of cycle
 * @mean: its running average, as a multiple of the datasheet's typical time
 * @spread: its average distance from that; both in units of PACE_TYPICAL
 * @early: how many in a row were over before the first poll
 */
struct pace {
	s32 mean;
	s32 spread;
	u32 early;
};

/**
 * struct pace_wait - one wait
 * @pace: the times of past cycles, which set the sleep and are updated afterwards
 * @typical_us: the datasheet's time for this cycle
 * @max_us: its maximum
 * @start: when the cycle began; moves forward by any time spent suspended
 * @may_oversleep: without high-resolution timers, sleep to the next tick all the same
 * @untypical: the cycle's time says nothing about the next one's
 * @closely: do not let a step between two polls pass over the mean
 */
struct pace_wait {
	struct pace *pace;
	u32 typical_us;
	u32 max_us;
	ktime_t start;
	bool may_oversleep;
	bool untypical;
	bool closely;
};

/* The first cycle is polled from half its typical time on. */
static inline void pace_init(struct pace *pace)
{
	*pace = (struct pace){ .mean = PACE_TYPICAL, .spread = PACE_TYPICAL / 4 };
}

/* How long a cycle may take before the chip counts as stuck. A clock may jump by a tick. */
static inline u32 pace_timeout_us(u32 max_us)
{
	return max_us + max_us / 2 + USEC_PER_MSEC + TICK_USEC;
}

static inline u32 pace_to_us(const struct pace_wait *wait, s32 multiple)
{
	return mul_u32_u32(wait->typical_us, max(multiple, 0)) >> PACE_SHIFT;
}

/*
 * The time between two polls. It is longer for a chip whose times vary more,
 * but never so long that it adds more than 1/64 to a long cycle.
 */
static inline u32 pace_step_us(const struct pace_wait *wait, u32 elapsed_us)
{
	u32 mean = pace_to_us(wait, wait->pace->mean);
	u32 step = pace_to_us(wait, wait->pace->spread / 2);
	u32 expected = max(mean, elapsed_us);

	step = max3(step, (expected - mean) / 4, max(mean / 512, PACE_MIN_STEP_US));
	if (wait->closely && elapsed_us < mean)
		step = min(step, mean - elapsed_us);
	return min(step, clamp(expected / 64, PACE_SHORT_STEP_US, PACE_MAX_STEP_US));
}

static inline void pace_learn(struct pace *pace, s32 sample)
{
	s32 error = clamp(sample, PACE_TYPICAL / 256, PACE_TYPICAL * 32) - pace->mean;

	pace->mean += error / 4;
	pace->spread += (abs(error) - pace->spread) / 4;
}

/* Whether the cycle's times differ by no more than a poll takes */
static inline bool pace_is_steady(const struct pace_wait *wait)
{
	return pace_to_us(wait, wait->pace->spread) <= PACE_MIN_STEP_US;
}

/*
 * If the cycle was over at the first poll, we do not know how long it took.
 * Guess a little below the mean, and further below each time that this recurs.
 */
static inline s32 pace_guess_early(const struct pace_wait *wait)
{
	const struct pace *pace = wait->pace;
	s32 guess = pace->mean - (pace->mean >> (PACE_MAX_EARLY + 1 - pace->early));

	return pace_is_steady(wait) ? guess : guess - 2 * pace->spread;
}

/*
 * Let up to @us pass, without @lock if there is one. Returns how much of that has
 * certainly passed.
 *
 * Without high-resolution timers, a sleep lasts until the next tick, which can be
 * many times as long as a page program. To be @punctual, we then sleep only for
 * what is sure to end in time, and spin for the rest.
 */
static inline u32 pace_pause(u32 us, struct mutex *lock, bool punctual)
{
	u32 late_us = punctual ? hrtimer_resolution / NSEC_PER_USEC : 0;

	if (lock)
		mutex_unlock(lock);

	if (us > late_us) {
		/* The timer gets no slack, since each microsecond is 0.2 % of a page program. */
		us -= late_us;
		usleep_range_state(us, us, TASK_UNINTERRUPTIBLE);
	} else {
		us = min(us, PACE_SPIN_US);
		udelay(us);
		cond_resched();
	}

	if (lock)
		mutex_lock(lock);
	return us;
}

/*
 * Wait for at least @us. Unlike a plain sleep, this does not stretch a short wait to a
 * whole tick on a kernel without high-resolution timers.
 */
static inline void pace_sleep(u32 us, struct mutex *lock)
{
	while (us)
		us -= pace_pause(us, lock, true);
}

static inline u32 pace_elapsed_us(const struct pace_wait *wait)
{
	return clamp_t(s64, ktime_us_delta(ktime_get(), wait->start), 0, U32_MAX);
}

/**
 * pace_wait() - wait for a cycle to end
 * @wait: describes the cycle
 * @lock: held by the caller and dropped while sleeping, or NULL
 * @poll: returns 1 while the chip is busy, 0 when it is done, or an error
 * @data: for @poll
 *
 * Return: 0, the error of @poll, or -ETIMEDOUT. The clock is read before each
 * poll, so a task that was held off past the deadline still looks once more.
 */
static inline int pace_wait(struct pace_wait *wait, struct mutex *lock,
			    int (*poll)(void *data), void *data)
{
	struct pace *pace = wait->pace;
	s32 first = pace->mean - 2 * pace->spread;
	/* Aim just past the expected end, since a poll that is too early wastes more time. */
	u32 next = pace_to_us(wait, first) + PACE_MIN_STEP_US / 2;
	bool punctual = !wait->may_oversleep && wait->typical_us < PACE_LONG_TICKS * TICK_USEC;
	u32 elapsed, step, ended = 0;
	int ret;

	for (;;) {
		while ((elapsed = pace_elapsed_us(wait)) < next)
			pace_pause(next - elapsed, lock, punctual);

		ret = poll(data);
		if (ret <= 0)
			break;
		if (elapsed > pace_timeout_us(wait->max_us))
			return -ETIMEDOUT;

		/* Estimate the end from the last busy poll, which a late wake-up cannot inflate. */
		step = pace_step_us(wait, elapsed);
		ended = elapsed + step / 2;
		next = pace_elapsed_us(wait) + step;
	}
	if (ret || wait->untypical)
		return ret;

	if (ended) {
		pace->early = 0;
		pace_learn(pace, div_u64((u64)ended << PACE_SHIFT, wait->typical_us));
	} else {
		pace->early = min(pace->early + 1, PACE_MAX_EARLY);
		pace_learn(pace, pace_guess_early(wait));
	}
	return 0;
}

/*
 * Correct the moment to wake up, after a cycle in which @busy_polls came too soon.
 * If none did, the moment may be too late by any amount. So it is brought forward by
 * very little at first, and by twice as much after every four cycles, up to an eighth.
 * With a steady chip, about one cycle in twelve then needs a second poll.
 */
static inline void pace_correct_aim(struct pace *pace, u32 busy_polls)
{
	if (busy_polls) {
		pace->early = 0;
		pace->mean += busy_polls * (pace->mean >> PACE_LATER_SHIFT);
	} else {
		pace->early = min(pace->early + 1, PACE_CLOSE_MAX_EARLY);
		pace->mean -= pace->mean >> (PACE_EARLIER_SHIFT - pace->early / 4);
	}
}

/*
 * Like pace_wait(), for cycles so short that each microsecond counts. While their
 * times are steady, the mean is used as the moment for the timer, and is moved until
 * the first poll mostly finds the chip just done. The time that the CPU needs to
 * wake up and to send that poll then passes while the chip is still busy.
 */
static inline int pace_wait_closely(struct pace_wait *wait, int (*poll)(void *data), void *data)
{
	struct pace *pace = wait->pace;
	u64 mean_ns = mul_u32_u32(wait->typical_us, pace->mean) * NSEC_PER_USEC >> PACE_SHIFT;
	ktime_t wake = ktime_add_ns(wait->start, mean_ns);
	u32 busy_polls;
	int ret;

	wait->closely = true;
	if (!pace_is_steady(wait) || hrtimer_resolution >= NSEC_PER_USEC)
		return pace_wait(wait, NULL, poll, data);

	set_current_state(TASK_UNINTERRUPTIBLE);
	schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);

	for (busy_polls = 0; busy_polls < PACE_CLOSE_POLLS; busy_polls++) {
		ret = poll(data);
		if (ret < 0)
			return ret;
		if (!ret) {
			pace_correct_aim(pace, busy_polls);
			return 0;
		}
	}

	/* This cycle is much longer than the last ones. */
	pace->early = 0;
	return pace_wait(wait, NULL, poll, data);
}

/* Wait for a cycle that somebody else began, and that needs at most @max_us. */
static inline int pace_wait_unknown(u32 max_us, int (*poll)(void *data), void *data)
{
	struct pace pace = {};
	struct pace_wait wait = { &pace, max_us, max_us, ktime_get() };

	return pace_wait(&wait, NULL, poll, data);
}

#endif
