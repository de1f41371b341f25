// SPDX-License-Identifier: GPL-2.0-only
/* Writing records, and finding them again in a sector that may be damaged. */

#include <string.h>

#include "../common/bytes.h"
#include "../common/crc32.h"
#include "record.h"

#define MAGIC		0xe5
#define AT_VERSION	1
#define AT_LENGTH	2
#define AT_SEQUENCE	4
#define AT_DATA		8

/* With the offset in it, a record inside a torn record's data does not pass. */
static uint32_t checksum(const uint8_t *record, size_t size, size_t offset)
{
	uint8_t place[RECORD_WORD];

	put_le(place, sizeof(place), offset);
	return memchip_crc32_add(memchip_crc32_add(0, place, sizeof(place)), record,
				 size - RECORD_WORD);
}

/*
 * Exactly one offset gives a record its checksum, and running the CRC backwards
 * finds it. That is how a copy is found without knowing where it begins.
 */
static uint32_t offset_of(const uint8_t *record, size_t size)
{
	static const uint8_t zeros[RECORD_WORD];
	uint32_t crc = get_le(record + size - RECORD_WORD, RECORD_WORD);

	crc = memchip_crc32_remove(crc, record, size - RECORD_WORD);
	return memchip_crc32_remove(crc, zeros, sizeof(zeros));
}

size_t m35_record_size(size_t length)
{
	return RECORD_OVERHEAD + round_up_to(length, RECORD_WORD);
}

/* Fill m35_record_size(@length) bytes, for the place @offset in the sector. */
void m35_record_encode(uint8_t *out, size_t offset, uint32_t sequence,
		       const uint8_t *data, size_t length)
{
	size_t size = m35_record_size(length);

	memset(out, 0, size);
	out[0] = MAGIC;
	out[AT_VERSION] = RECORD_VERSION;
	put_le(out + AT_LENGTH, 2, length);
	put_le(out + AT_SEQUENCE, 4, sequence);
	memcpy(out + AT_DATA, data, length);
	put_le(out + size - RECORD_WORD, RECORD_WORD, checksum(out, size, offset));
}

bool m35_is_erased(const uint8_t *bytes, size_t size)
{
	return is_all(bytes, size, 0xff);
}

/* Is this the start of a record, whether or not the rest of it is whole? */
bool m35_record_begins(const uint8_t *bytes, size_t room)
{
	return room >= RECORD_WORD && bytes[0] == MAGIC && bytes[AT_VERSION] == RECORD_VERSION;
}

/*
 * Read @bytes as a record. Any bytes pass for some offset, so it is a record only
 * if the caller finds @record->offset right.
 */
bool m35_record_decode(const uint8_t *bytes, size_t room, struct m35log_record *record)
{
	size_t length, size;

	if (room < RECORD_OVERHEAD || bytes[0] != MAGIC)
		return false;

	length = get_le(bytes + AT_LENGTH, 2);
	size = m35_record_size(length);
	if (size > room)
		return false;

	*record = (struct m35log_record){
		.offset = offset_of(bytes, size),
		.size = size,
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
bool m35_record_next(const uint8_t *sector, size_t size, struct m35log_record *record)
{
	struct m35log_record whole, torn = { 0 };

	for (size_t at = record->offset + record->size; at + RECORD_WORD <= size;
	     at += RECORD_WORD) {
		if (m35_record_decode(sector + at, size - at, &whole) && whole.offset == at) {
			*record = torn.size ? torn : whole;
			return true;
		}
		if (m35_is_erased(sector + at, RECORD_WORD))
			continue;
		if (!torn.size)
			torn.offset = at;
		torn.size = at + RECORD_WORD - torn.offset;
	}
	if (torn.size)
		*record = torn;
	return torn.size;
}
