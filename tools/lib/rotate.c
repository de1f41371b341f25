// SPDX-License-Identifier: GPL-2.0-only
/*
 * A log without end. No record crosses a page, and the oldest page makes room.
 *
 * The armed record is kept just ahead of the log, with the next sequence number.
 * So it is the newest record when it is stored, and never in the way of an erase.
 * It moves by being armed anew, which the driver does in one step.
 *
 * EBUSY makes the caller look at the sector again and start over.
 */

#include <errno.h>
#include <unistd.h>

#include "sector.h"

struct ring {
	struct sector *sector;
	int reserved_page;	/* the page with reserved words, or NOWHERE */
	int pinned_page;	/* the same, if we can neither move nor release them */
	bool movable;		/* @armed is waiting for the line, and is ours */
	struct m35log_record armed;
	uint8_t armed_bytes[M35LOG_PAGE_SIZE];
	bool dropped;		/* a page has been erased */
	int released;		/* the state of a record whose place was freed for that */
};

/* A driver that is older than this library gives no bytes back. */
static int read_armed(struct ring *ring)
{
	const struct m35log *log = ring->sector->log;
	ssize_t got;

	got = pread(log->fd, ring->armed_bytes, sizeof(ring->armed_bytes), M35_EVENT_RECORD_POS);
	if (got < 0)
		return -errno;

	ring->movable = m35_record_decode(ring->armed_bytes, got, &ring->armed) &&
			ring->armed.offset == log->info.armed_offset;
	return 0;
}

static int ring_init(struct ring *ring, struct sector *sector)
{
	const struct m35_event_info *info = &sector->log->info;
	bool ours = m35_sector_armed_by_us(sector);
	int ret;

	*ring = (struct ring){ .sector = sector, .reserved_page = NOWHERE, .pinned_page = NOWHERE };
	if (sector->pages < 2)
		return -ENOSPC;
	if (info->state == M35_EVENT_DISARMED)
		return 0;

	ring->reserved_page = info->armed_offset / M35LOG_PAGE_SIZE;
	if (ours && info->state == M35_EVENT_ARMED) {
		ret = read_armed(ring);
		if (ret || ring->movable)
			return ret;
	}

	m35_sector_take_reserved(sector);
	if (!ours || info->state == M35_EVENT_ARMED)
		ring->pinned_page = ring->reserved_page;
	return 0;
}

static int move_armed(struct ring *ring, size_t offset, uint32_t sequence)
{
	struct m35log *log = ring->sector->log;
	int ret;

	/* If the line has fired during an erase, arming again would store the record twice. */
	ret = m35_refresh(log);
	if (ret)
		return ret;
	if (log->info.state != M35_EVENT_ARMED)
		return -EBUSY;

	ret = m35_sector_arm(ring->sector, offset, sequence, ring->armed.data, ring->armed.length);
	if (ret < 0)
		return ret;
	if (ret != M35_EVENT_ARMED)
		return -EBUSY;

	ring->armed.offset = offset;
	ring->reserved_page = offset / M35LOG_PAGE_SIZE;
	return 0;
}

static int erase_beside_armed(const struct ring *ring, int page)
{
	size_t start = page * M35LOG_PAGE_SIZE, end = ring->armed.offset + ring->armed.size;
	const struct m35log *log = ring->sector->log;
	int ret;

	ret = m35_write_blank(log, start, ring->armed.offset - start);
	if (ret)
		return ret;
	return m35_write_blank(log, end, start + M35LOG_PAGE_SIZE - end);
}

static void forget_page(struct ring *ring, int page)
{
	ring->sector->page[page] = (struct page){ 0 };
	ring->dropped = true;
}

static int move_and_erase(struct ring *ring, size_t offset, int page)
{
	int ret;

	ret = move_armed(ring, offset, ring->armed.sequence);
	if (ret)
		return ret;
	return m35_erase_page(ring->sector->log, page);
}

/*
 * The log has left the armed record behind in this page. It moves to the head if
 * it fits there. Otherwise the page is cleared on both sides of it. A user who may
 * not do that gives up the next page too, since a log that stops would lose more.
 */
static int erase_armed_page(struct ring *ring, int page)
{
	struct sector *sector = ring->sector;
	int offset = m35_sector_room_at_head(sector, ring->armed.size);
	int next, ret;

	if (offset != NOWHERE && page != sector->head)
		return move_and_erase(ring, offset, page);

	ret = erase_beside_armed(ring, page);
	if (ret != -ENOLINK)
		return ret;

	next = m35_sector_oldest_page(sector, page, NOWHERE);
	ret = m35_erase_page(sector->log, next);
	if (ret)
		return ret;

	forget_page(ring, next);
	return move_and_erase(ring, next * M35LOG_PAGE_SIZE, page);
}

static int erase_page(struct ring *ring, int page)
{
	struct m35log *log = ring->sector->log;

	if (page != ring->reserved_page)
		return m35_erase_page(log, page);
	if (ring->movable)
		return erase_armed_page(ring, page);

	/* Our record was stored a whole round ago, and goes the way of all others. */
	ring->released = m35_ioctl(log, M35_EVENT_DISARM, NULL);
	if (ring->released < 0)
		return ring->released;
	return m35_erase_page(log, page);
}

/* Returns the offset of a blank page other than @spared, which is the oldest one erased. */
static int fresh_page(struct ring *ring, int spared)
{
	struct sector *sector = ring->sector;
	int page = m35_sector_oldest_page(sector, spared, ring->pinned_page);
	int ret;

	if (page == NOWHERE)
		return -EBUSY;

	if (sector->page[page].used) {
		ret = erase_page(ring, page);
		if (ret)
			return ret;
		forget_page(ring, page);
	}
	return page * M35LOG_PAGE_SIZE;
}

static int make_room(struct ring *ring, size_t size)
{
	int offset = m35_sector_room_at_head(ring->sector, size);

	if (offset != NOWHERE)
		return offset;
	return fresh_page(ring, ring->sector->head);
}

/* Returns where the armed record goes, if the next record takes @size bytes at @offset. */
static int place_for_armed(struct ring *ring, size_t offset, size_t size)
{
	int page = offset / M35LOG_PAGE_SIZE;
	int place;

	if (offset % M35LOG_PAGE_SIZE + size + ring->armed.size <= M35LOG_PAGE_SIZE)
		return offset + size;

	/* The two do not share a page. A second page is dropped only as a last resort. */
	m35_sector_take(ring->sector, offset, size);
	place = m35_sector_room_at_head(ring->sector, ring->armed.size);
	if (place != NOWHERE)
		return place;
	if (ring->dropped && ring->reserved_page != page)
		return ring->armed.offset;
	return fresh_page(ring, page);
}

int m35_rotate_append(struct sector *sector, const uint8_t *data, size_t length)
{
	uint32_t sequence = m35_sector_next_sequence(sector);
	size_t size = m35_record_size(length);
	int offset, place, ret;
	struct ring ring;

	ret = ring_init(&ring, sector);
	if (ret)
		return ret;

	offset = make_room(&ring, size);
	if (offset < 0)
		return offset;
	if (!ring.movable)
		return m35_sector_program(sector, offset, sequence, data, length);

	place = place_for_armed(&ring, offset, size);
	if (place < 0)
		return place;

	/* The new record takes over the armed one's number, which leaves no gap. */
	if (sector->last_armed > sector->last_stored)
		sequence = sector->last_armed;
	ret = move_armed(&ring, place, sequence + 1);
	if (ret)
		return ret;

	return m35_sector_program(sector, offset, sequence, data, length);
}

int m35_rotate_arm(struct sector *sector, const uint8_t *data, size_t length)
{
	struct ring ring;
	int offset, ret;

	ret = ring_init(&ring, sector);
	if (ret)
		return ret;

	offset = make_room(&ring, m35_record_size(length));
	if (offset < 0)
		return offset;

	ret = m35_sector_arm(sector, offset, m35_sector_next_sequence(sector), data, length);
	return ret == M35_EVENT_DISARMED ? ring.released : ret;
}
