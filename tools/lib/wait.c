// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for the power-fail line. This takes no lock, so that the log can go on. */

#include <errno.h>
#include <poll.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

#include "device.h"

/* How often to look at the line, on a kernel without CONFIG_EPOLL */
#define LOOK_MS	10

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

/*
 * Sleep until something may have changed. The device is always readable, so an
 * edge-triggered @watcher reports each of its changes. Without one, poll() reports
 * a stored record, and the line itself has to be looked at from time to time.
 */
static int doze(const struct m35log *log, int watcher, int most_ms)
{
	struct pollfd ready = { .fd = watcher, .events = POLLIN };
	struct epoll_event event;

	if (watcher < 0) {
		ready = (struct pollfd){ .fd = log->fd, .events = POLLPRI };
		if (most_ms < 0 || most_ms > LOOK_MS)
			most_ms = LOOK_MS;
	}

	/* Unlike epoll_wait(), poll() carries on after a system suspend. */
	if (poll(&ready, 1, most_ms) < 0)
		return -errno;
	if (watcher >= 0 && epoll_wait(watcher, &event, 1, 0) < 0)
		return -errno;
	return 0;
}

static int watch(struct m35log *log, int watcher, int timeout_ms)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	uint32_t failures_before = log->info.power_failures;
	int64_t deadline = now_ms() + timeout_ms;
	int left = timeout_ms, ret;

	if (watcher >= 0 && epoll_ctl(watcher, EPOLL_CTL_ADD, log->fd, &event))
		return -errno;

	while (!has_fired(&log->info, failures_before)) {
		if (timeout_ms >= 0 && left <= 0)
			return -ETIME;

		ret = doze(log, watcher, left);
		if (ret)
			return ret;

		ret = m35_refresh(log);
		if (ret)
			return ret;
		if (timeout_ms >= 0)
			left = deadline - now_ms();
	}
	return log->info.state;
}

int m35log_wait(struct m35log *log, int timeout_ms)
{
	int watcher, ret;

	ret = m35_refresh(log);
	if (ret)
		return ret;
	if (!(log->info.flags & M35_EVENT_INFO_CAN_ARM))
		return -EOPNOTSUPP;

	/* If this fails, the wait does without. */
	watcher = epoll_create1(EPOLL_CLOEXEC);
	ret = watch(log, watcher, timeout_ms);
	if (watcher >= 0)
		close(watcher);
	return ret;
}
