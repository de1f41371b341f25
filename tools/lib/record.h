/* SPDX-License-Identifier: GPL-2.0-only */
/* The format of records in an event sector. Documentation/record-format.md defines it. */
#ifndef RECORD_H
#define RECORD_H

#include "m35log.h"

#define RECORD_VERSION	1
#define RECORD_WORD	4
#define RECORD_OVERHEAD	12

static inline size_t round_up_to(size_t value, size_t unit)
{
	return (value + unit - 1) / unit * unit;
}

size_t m35_record_size(size_t length);
void m35_record_encode(uint8_t *out, size_t offset, uint32_t sequence,
		       const uint8_t *data, size_t length);
bool m35_record_decode(const uint8_t *bytes, size_t room, struct m35log_record *record);
bool m35_record_next(const uint8_t *sector, size_t size, struct m35log_record *record);
bool m35_record_begins(const uint8_t *bytes, size_t room);
bool m35_is_erased(const uint8_t *bytes, size_t size);

#endif
