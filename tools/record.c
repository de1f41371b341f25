// SPDX-License-Identifier: GPL-2.0-only
/* Writing records, and finding them again in a sector that may be damaged. */

#include <string.h>

#include "record.h"

#define MAGIC		0xe5
#define AT_VERSION	1
#define AT_LENGTH	2
#define AT_SEQUENCE	4
#define AT_DATA		8

static uint32_t get_le(const uint8_t *bytes, size_t count)
{
	uint32_t value = 0;

	while (count--)
		value = value << 8 | bytes[count];
	return value;
}

static void put_le(uint8_t *bytes, size_t count, uint32_t value)
{
	for (; count--; value >>= 8)
		*bytes++ = value;
}

static uint32_t crc32_add(uint32_t crc, const uint8_t *bytes, size_t count)
{
	while (count--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
	}
	return crc;
}

/* With the offset in it, a record inside a torn record's data does not pass. */
static uint32_t checksum(const uint8_t *record, size_t size, size_t offset)
{
	uint8_t place[RECORD_WORD];

	put_le(place, sizeof(place), offset);
	return ~crc32_add(crc32_add(~0U, place, sizeof(place)), record, size - RECORD_WORD);
}

size_t record_size(size_t length)
{
	return RECORD_OVERHEAD + (length + RECORD_WORD - 1) / RECORD_WORD * RECORD_WORD;
}

/* Fill record_size(@length) bytes, for the place @offset in the sector. */
void record_encode(uint8_t *out, size_t offset, uint32_t sequence,
		   const uint8_t *data, size_t length)
{
	size_t size = record_size(length);

	memset(out, 0, size);
	out[0] = MAGIC;
	out[AT_VERSION] = RECORD_VERSION;
	put_le(out + AT_LENGTH, 2, length);
	put_le(out + AT_SEQUENCE, 4, sequence);
	memcpy(out + AT_DATA, data, length);
	put_le(out + size - RECORD_WORD, RECORD_WORD, checksum(out, size, offset));
}

bool record_is_erased(const uint8_t *bytes, size_t size)
{
	while (size && bytes[size - 1] == 0xff)
		size--;
	return !size;
}

static bool decode(const uint8_t *sector, size_t size, size_t offset, struct record *record)
{
	const uint8_t *bytes = sector + offset;
	size_t length, used;

	if (size - offset < RECORD_OVERHEAD || bytes[0] != MAGIC)
		return false;

	length = get_le(bytes + AT_LENGTH, 2);
	used = record_size(length);
	if (used > size - offset ||
	    get_le(bytes + used - RECORD_WORD, RECORD_WORD) != checksum(bytes, used, offset))
		return false;

	*record = (struct record){
		.offset = offset,
		.size = used,
		.whole = true,
		.version = bytes[AT_VERSION],
		.sequence = get_le(bytes + AT_SEQUENCE, 4),
		.data = bytes + AT_DATA,
		.length = length,
	};
	return true;
}

/*
 * Move @record, which starts out zeroed, on to what follows it. At the end it
 * returns false and leaves @record alone. A torn record's length cannot be
 * trusted, so the search goes on word by word.
 */
bool record_next(const uint8_t *sector, size_t size, struct record *record)
{
	struct record whole, torn = { 0 };

	for (size_t at = record->offset + record->size; at + RECORD_WORD <= size;
	     at += RECORD_WORD) {
		if (decode(sector, size, at, &whole)) {
			*record = torn.size ? torn : whole;
			return true;
		}
		if (record_is_erased(sector + at, RECORD_WORD))
			continue;
		if (!torn.size)
			torn.offset = at;
		torn.size = at + RECORD_WORD - torn.offset;
	}
	if (torn.size)
		*record = torn;
	return torn.size;
}
