// SPDX-License-Identifier: GPL-2.0-only
/* Lists of records, from a chip or from an image. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>

#include "device.h"
#include "image.h"
#include "stamp.h"

struct entry {
	struct m35log_record record;
	uint32_t first_of_copy;		/* the lowest sequence number in its copy */
};

struct m35log_list {
	uint8_t image[M35LOG_CHIP_SIZE];
	size_t count;
	size_t next;
	/* At the densest, empty records alternate with torn words. */
	struct entry entries[2 * M35LOG_CHIP_SIZE / (RECORD_OVERHEAD + RECORD_WORD) + 1];
};

/* Make an empty list, with the bytes that @read gets from a chip. */
static int take_snapshot(struct m35log *log, struct m35log_list **list,
			 int (*read)(const struct m35log *log, uint8_t *image))
{
	int ret;

	*list = calloc(1, sizeof(**list));
	if (!*list)
		return -ENOMEM;

	if (log->fd < 0) {
		memcpy((*list)->image, log->image, M35LOG_CHIP_SIZE);
		return 0;
	}

	ret = m35_lock(log, LOCK_SH);
	if (ret)
		return ret;

	return m35_unlock(log, read(log, (*list)->image));
}

static int discard(struct m35log_list **list, int error)
{
	m35log_list_free(*list);
	*list = NULL;
	return error;
}

static void add(struct m35log_list *list, const struct m35log_record *record)
{
	struct entry *entry = &list->entries[list->count++];

	entry->record = *record;
	m35_stamp_read(&entry->record);
}

static void add_sector(struct m35log_list *list, size_t base, size_t size, bool archived)
{
	struct m35log_record record = { 0 };

	while (m35_record_next(list->image + base, size, &record)) {
		record.address = base + record.offset;
		record.archived = archived;
		add(list, &record);
	}
}

int m35log_list_live(struct m35log *log, struct m35log_list **list)
{
	size_t size;
	int ret;

	ret = take_snapshot(log, list, m35_read_events);
	if (ret)
		return discard(list, ret);

	size = log->fd < 0 ? m35_image_live_size(log->image) : log->info.event_size;
	add_sector(*list, 0, size, false);
	return 0;
}

int m35log_list_copy(struct m35log *log, size_t offset, size_t size, struct m35log_list **list)
{
	int border, ret;

	ret = take_snapshot(log, list, m35_read_chip);
	if (ret)
		return discard(list, ret);
	if (offset > M35LOG_CHIP_SIZE)
		return discard(list, -EINVAL);

	border = log->info.event_size;
	if (log->fd < 0)
		border = m35_image_find_border(log->image, offset);
	if (border < 0)
		return discard(list, border);

	if (size == M35LOG_SECTOR_SIZE && !border)
		return discard(list, -ENXIO);
	if (size == M35LOG_SECTOR_SIZE)
		size = border;
	if (size > M35LOG_CHIP_SIZE || border + offset + size > M35LOG_CHIP_SIZE)
		return discard(list, -EINVAL);

	add_sector(*list, border + offset, size, true);
	return 0;
}

static uint32_t first_of_copy(const struct m35log_list *list, size_t base)
{
	uint32_t first = UINT32_MAX;

	for (size_t i = 0; i < list->count; i++) {
		const struct m35log_record *record = &list->entries[i].record;

		if (base_of(record) == base && record->sequence < first)
			first = record->sequence;
	}
	return first;
}

static int compare(size_t a, size_t b)
{
	return (a > b) - (a < b);
}

/*
 * The numbers may have started anew after a commit. So each copy stays together,
 * and the live log comes last whatever its numbers are.
 */
static int compare_ages(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;

	if (a->record.archived != b->record.archived)
		return compare(b->record.archived, a->record.archived);
	if (a->first_of_copy != b->first_of_copy)
		return compare(a->first_of_copy, b->first_of_copy);
	if (base_of(&a->record) != base_of(&b->record))
		return compare(base_of(&a->record), base_of(&b->record));
	if (a->record.sequence != b->record.sequence)
		return compare(a->record.sequence, b->record.sequence);
	return compare(a->record.address, b->record.address);
}

int m35log_list_history(struct m35log *log, struct m35log_list **list)
{
	struct m35log_record record = { 0 };
	struct entry *entries;
	int ret;

	ret = take_snapshot(log, list, m35_read_chip);
	if (ret)
		return discard(list, ret);

	while (m35_image_next((*list)->image, &record))
		add(*list, &record);

	entries = (*list)->entries;
	for (size_t i = 0; i < (*list)->count; i++)
		entries[i].first_of_copy = first_of_copy(*list, base_of(&entries[i].record));
	qsort(entries, (*list)->count, sizeof(*entries), compare_ages);
	return 0;
}

const struct m35log_record *m35log_next(struct m35log_list *list)
{
	if (list->next == list->count)
		return NULL;
	return &list->entries[list->next++].record;
}

void m35log_list_free(struct m35log_list *list)
{
	free(list);
}
