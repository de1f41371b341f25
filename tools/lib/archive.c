// SPDX-License-Identifier: GPL-2.0-only
/* The two calls that reach into the data sector: commit and resize. */

#include <errno.h>
#include <sys/file.h>

#include "device.h"
#include "guard.h"

/* Going backwards keeps whatever a cut tears attached to the start of its log. */
static int erase_backwards(const struct m35log *log, struct span span)
{
	int ret;

	while (span.end > span.start) {
		size_t from = (span.end - 1) / M35LOG_PAGE_SIZE * M35LOG_PAGE_SIZE;

		if (from < span.start)
			from = span.start;
		ret = m35_write_blank(log, from, span.end - from);
		if (ret)
			return ret;
		span.end = from;
	}
	return 0;
}

static int prepare_place(const struct m35log *log, size_t to, bool replace,
			 struct m35log_obstacle *obstacle)
{
	const struct m35_event_info *info = &log->info;
	uint8_t image[M35LOG_CHIP_SIZE];
	int ret;

	ret = m35_read_chip(log, image);
	if (ret)
		return ret;

	ret = m35_guard_commit(image, info->event_size, to, replace, obstacle);
	if (ret)
		return ret;

	/* A commit that the driver is going to refuse must change nothing. */
	if (info->state != M35_EVENT_DISARMED || info->flags & ~M35_EVENT_INFO_CAN_ARM)
		return 0;

	return erase_backwards(log, m35_guard_excess(image, info->event_size, to));
}

static int commit(struct m35log *log, size_t offset, unsigned int flags,
		  struct m35log_obstacle *obstacle)
{
	struct m35_event_commit request = { .offset = offset };
	size_t size = log->info.event_size;
	int ret;

	ret = m35_need_sector(log);
	if (ret)
		return ret;
	if (offset > M35LOG_CHIP_SIZE || offset + size > log->info.data_size)
		return -EINVAL;

	if (!(flags & M35LOG_FORCE)) {
		ret = prepare_place(log, size + offset, flags & M35LOG_REPLACE, obstacle);
		if (ret)
			return ret;
	}
	return m35_ioctl(log, M35_EVENT_COMMIT, &request);
}

int m35log_commit(struct m35log *log, size_t offset, unsigned int flags,
		  struct m35log_obstacle *obstacle)
{
	int ret;

	if (flags & ~(M35LOG_FORCE | M35LOG_REPLACE))
		return -EINVAL;

	ret = m35_lock(log, LOCK_EX);
	if (ret)
		return ret;

	return m35_unlock(log, commit(log, offset, flags, obstacle));
}

static int check_border(const struct m35log *log, size_t border, struct m35log_obstacle *obstacle)
{
	size_t old = log->info.event_size;
	uint8_t image[M35LOG_CHIP_SIZE];
	int ret;

	if (border == old)
		return 0;

	ret = m35_read_chip(log, image);
	if (ret)
		return ret;

	if (border < old)
		return m35_guard_resize(image, border, old, obstacle);
	return m35_guard_resize(image, old, border, obstacle);
}

int m35log_resize(struct m35log *log, unsigned int pages, unsigned int flags,
		  struct m35log_obstacle *obstacle)
{
	struct m35_event_resize request = { .pages = pages };
	int ret;

	if (flags & ~M35LOG_FORCE || pages > MAX_PAGES)
		return -EINVAL;

	ret = m35_lock(log, LOCK_EX);
	if (ret)
		return ret;

	if (!(flags & M35LOG_FORCE)) {
		ret = check_border(log, pages * M35LOG_PAGE_SIZE, obstacle);
		if (ret)
			return m35_unlock(log, ret);
	}
	return m35_unlock(log, m35_ioctl(log, M35_EVENT_RESIZE, &request));
}
