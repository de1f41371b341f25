// SPDX-License-Identifier: GPL-2.0-only
/* Surveying the event sector, and putting one record into it. */

#include <errno.h>
#include <string.h>

#include "image.h"
#include "sector.h"

/* The tag of an armed record is this, plus its sequence number. */
#define TAG_OURS	0x6d33356300000000ULL
#define TAG_SEQUENCE	0xffffffffULL

/* A program that uses the ioctl itself may have armed anything. */
bool m35_sector_armed_by_us(const struct sector *sector)
{
	return (sector->log->info.armed_tag & ~TAG_SEQUENCE) == TAG_OURS;
}

/* Count a range as taken, in each page that it touches. */
void m35_sector_take(struct sector *sector, size_t offset, size_t size)
{
	size_t end = round_up_to(offset + size, RECORD_WORD);

	for (size_t i = offset / M35LOG_PAGE_SIZE; size && i * M35LOG_PAGE_SIZE < end; i++) {
		size_t used = end - i * M35LOG_PAGE_SIZE;

		if (used > M35LOG_PAGE_SIZE)
			used = M35LOG_PAGE_SIZE;
		if (used > sector->page[i].used)
			sector->page[i].used = used;
	}
}

void m35_sector_take_reserved(struct sector *sector)
{
	m35_sector_take(sector, sector->log->info.armed_offset, sector->log->info.armed_length);
}

static void note_record(struct sector *sector, const struct m35log_record *record)
{
	int last = (record->offset + record->size - 1) / M35LOG_PAGE_SIZE;

	m35_sector_take(sector, record->offset, record->size);
	for (int i = record->offset / M35LOG_PAGE_SIZE; i <= last; i++) {
		struct page *page = &sector->page[i];

		if (!page->has_records || record->sequence < page->oldest)
			page->oldest = record->sequence;
		if (record->sequence > page->newest)
			page->newest = record->sequence;
		page->has_records = true;
	}

	if (record->sequence >= sector->last_stored) {
		sector->last_stored = record->sequence;
		sector->head = last;
	}
}

/* After a commit the numbers go on from the copies, for those who may read them. */
static int note_archives(struct sector *sector)
{
	struct m35log_record record = { 0 };
	uint8_t image[M35LOG_CHIP_SIZE];
	int ret;

	ret = m35_read_chip(sector->log, image);
	if (ret == -ENOLINK)
		return 0;
	if (ret)
		return ret;

	while (m35_image_next(image, &record))
		if (record.sequence > sector->last_stored)
			sector->last_stored = record.sequence;
	return 0;
}

int m35_sector_load(struct sector *sector, struct m35log *log)
{
	size_t size = log->info.event_size;
	struct m35log_record record = { 0 };
	int ret;

	*sector = (struct sector){ .log = log, .pages = size / M35LOG_PAGE_SIZE };
	ret = m35_read_events(log, sector->bytes);
	if (ret)
		return ret;

	for (size_t at = 0; at < size; at += RECORD_WORD)
		if (!m35_is_erased(sector->bytes + at, RECORD_WORD))
			m35_sector_take(sector, at, RECORD_WORD);
	while (m35_record_next(sector->bytes, size, &record))
		if (record.whole)
			note_record(sector, &record);
	sector->end = record.offset + record.size;

	if (m35_sector_armed_by_us(sector))
		sector->last_armed = log->info.armed_tag & TAG_SEQUENCE;
	if (!sector->last_stored && !sector->last_armed)
		return note_archives(sector);
	return 0;
}

uint32_t m35_sector_next_sequence(const struct sector *sector)
{
	if (sector->last_armed > sector->last_stored)
		return sector->last_armed + 1;
	return sector->last_stored + 1;
}

/* Returns the offset behind all that the newest record's page holds, or NOWHERE. */
int m35_sector_room_at_head(const struct sector *sector, size_t size)
{
	size_t used = sector->page[sector->head].used;

	if (used + size > M35LOG_PAGE_SIZE)
		return NOWHERE;
	return sector->head * M35LOG_PAGE_SIZE + used;
}

static bool is_older(const struct page *a, const struct page *b)
{
	if (!a->used || !b->used)
		return b->used;
	return a->newest < b->newest;
}

/*
 * Returns the page whose loss costs least, or NOWHERE. That is a blank one, or
 * else the one whose newest record is oldest. Among equals it is the first after
 * the head, so that the log goes round and wears all pages alike.
 */
int m35_sector_oldest_page(const struct sector *sector, int spared, int also_spared)
{
	int oldest = NOWHERE;

	for (int step = 1; step <= sector->pages; step++) {
		int i = (sector->head + step) % sector->pages;

		if (i == spared || i == also_spared)
			continue;
		if (oldest == NOWHERE || is_older(&sector->page[i], &sector->page[oldest]))
			oldest = i;
	}
	return oldest;
}

/* Has the log gone round, so that a page beyond the head is older than all of the head? */
bool m35_sector_has_wrapped(const struct sector *sector)
{
	const struct page *head = &sector->page[sector->head];

	for (int i = sector->head + 1; i < sector->pages; i++)
		if (sector->page[i].has_records && sector->page[i].newest < head->oldest)
			return true;
	return false;
}

int m35_sector_program(const struct sector *sector, size_t offset, uint32_t sequence,
		       const uint8_t *data, size_t length)
{
	uint8_t record[M35LOG_CHIP_SIZE];

	m35_record_encode(record, offset, sequence, data, length);
	return m35_program(sector->log, offset, record, m35_record_size(length));
}

/* Returns the state of the record that this one replaces. */
int m35_sector_arm(const struct sector *sector, size_t offset, uint32_t sequence,
		   const uint8_t *data, size_t length)
{
	uint8_t record[M35LOG_PAGE_SIZE];
	struct m35_event_arm request = {
		.offset = offset,
		.length = m35_record_size(length),
		.data = (uintptr_t)record,
		.tag = TAG_OURS | sequence,
	};

	m35_record_encode(record, offset, sequence, data, length);
	return m35_ioctl(sector->log, M35_EVENT_ARM, &request);
}
