/* SPDX-License-Identifier: GPL-2.0-only */
/* The format of records in an event sector. Documentation/m35b32.md defines it. */
#ifndef RECORD_H
#define RECORD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RECORD_VERSION	1
#define RECORD_WORD	4
#define RECORD_OVERHEAD	12

/* A whole record, or a stretch of bytes that are neither one nor erased */
struct record {
	size_t offset;
	size_t size;		/* in the sector */
	bool whole;
	/* Only if whole: */
	uint8_t version;
	uint32_t sequence;
	const uint8_t *data;
	size_t length;
};

size_t record_size(size_t length);
void record_encode(uint8_t *out, size_t offset, uint32_t sequence,
		   const uint8_t *data, size_t length);
bool record_next(const uint8_t *sector, size_t size, struct record *record);
bool record_is_erased(const uint8_t *bytes, size_t size);

#endif
