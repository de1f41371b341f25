// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for the power-fail line. This takes no lock, so that the log can go on. */

#include <errno.h>
#include <poll.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

#include "device.h"

static int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static bool has_fired(const struct m35_event_info *info, uint32_t failures_before)
{
	if (info->power_failures != failures_before)
		return true;

	/* If the line is active and the record still armed, its outcome is about to follow. */
	if (info->state == M35_EVENT_DISARMED)
		return info->flags & M35_EVENT_INFO_POWER_FAIL;
	return info->state != M35_EVENT_ARMED;
}

/* The device is always readable, so an edge-triggered watch reports each of its changes. */
static int watch(struct m35log *log, int watcher, int timeout_ms)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	struct pollfd ready = { .fd = watcher, .events = POLLIN };
	uint32_t failures_before = log->info.power_failures;
	int64_t deadline = now_ms() + timeout_ms;
	int left = timeout_ms, count, ret;

	if (epoll_ctl(watcher, EPOLL_CTL_ADD, log->fd, &event))
		return -errno;

	for (;;) {
		/* Unlike epoll_wait(), poll() carries on after a system suspend. */
		count = poll(&ready, 1, left);
		if (count < 0 || epoll_wait(watcher, &event, 1, 0) < 0)
			return -errno;

		ret = m35_refresh(log);
		if (ret)
			return ret;
		if (has_fired(&log->info, failures_before))
			return log->info.state;

		if (timeout_ms < 0)
			continue;
		left = deadline - now_ms();
		if (!count || left < 0)
			return -ETIME;
	}
}

int m35log_wait(struct m35log *log, int timeout_ms)
{
	int watcher, ret;

	ret = m35_refresh(log);
	if (ret)
		return ret;
	if (!(log->info.flags & M35_EVENT_INFO_CAN_ARM))
		return -EOPNOTSUPP;

	watcher = epoll_create1(EPOLL_CLOEXEC);
	if (watcher < 0)
		return -errno;

	ret = watch(log, watcher, timeout_ms);
	close(watcher);
	return ret;
}
