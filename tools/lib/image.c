// SPDX-License-Identifier: GPL-2.0-only
/* Finding the live log and its committed copies in an image of the chip. */

#include <errno.h>

#include "device.h"
#include "image.h"

/* The least size of an event sector that has this record */
static size_t sector_needed(const struct m35log_record *record)
{
	return round_up_to(record->offset + record->size, M35LOG_PAGE_SIZE);
}

/* Could an append, or a commit after it, have put the record where it is? */
static bool is_in_place(const struct m35log_record *record)
{
	size_t needed;

	if (record->offset % RECORD_WORD || record->offset > record->address)
		return false;

	needed = sector_needed(record);
	if (!base_of(record))
		return needed <= MAX_PAGES * M35LOG_PAGE_SIZE;
	return base_of(record) >= needed && base_of(record) + needed <= M35LOG_CHIP_SIZE;
}

/*
 * Move @record, which starts out zeroed, on to the chip's next whole record. A
 * copy may begin at any byte, so every byte is tried.
 */
bool m35_image_next(const uint8_t *image, struct m35log_record *record)
{
	struct m35log_record found;

	for (size_t at = record->address + record->size; at < M35LOG_CHIP_SIZE; at++) {
		if (!m35_record_decode(image + at, M35LOG_CHIP_SIZE - at, &found))
			continue;

		found.address = at;
		if (is_in_place(&found)) {
			found.archived = base_of(&found);
			*record = found;
			return true;
		}
	}
	return false;
}

/* The event sector ends at or below the first copy. */
static size_t highest_border(const uint8_t *image)
{
	size_t border = MAX_PAGES * M35LOG_PAGE_SIZE;
	struct m35log_record record = { 0 };

	while (m35_image_next(image, &record))
		if (record.archived && base_of(&record) < border)
			border = base_of(&record);
	return border / M35LOG_PAGE_SIZE * M35LOG_PAGE_SIZE;
}

/* The least size of the sector, or of its copy, that begins at @base */
static size_t least_size(const uint8_t *image, size_t base)
{
	struct m35log_record record = { 0 };
	size_t size = 0;

	while (m35_image_next(image, &record))
		if (base_of(&record) == base)
			size = sector_needed(&record);
	return size;
}

/*
 * The pages that are known to belong to the event sector: those up to its last
 * whole record, and the next one if that begins with a torn record.
 */
size_t m35_image_live_size(const uint8_t *image)
{
	size_t size = least_size(image, 0);

	if (size < highest_border(image) && m35_record_begins(image + size, M35LOG_PAGE_SIZE))
		return size + M35LOG_PAGE_SIZE;
	return size;
}

/* Returns the one size of the event sector that puts a copy at @offset of the data sector. */
int m35_image_find_border(const uint8_t *image, size_t offset)
{
	size_t lowest = least_size(image, 0), highest = highest_border(image);
	int found = -ENOENT;

	for (size_t size = M35LOG_PAGE_SIZE; size <= highest; size += M35LOG_PAGE_SIZE) {
		size_t needed = least_size(image, size + offset);

		if (size < lowest || !needed || needed > size ||
		    2 * size + offset > M35LOG_CHIP_SIZE)
			continue;
		if (found > 0)
			return -ENOTUNIQ;
		found = size;
	}
	return found;
}
