/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes as they are stored, whatever the machine's own order is. */
#ifndef COMMON_BYTES_H
#define COMMON_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline uint32_t get_le(const uint8_t *bytes, size_t count)
{
	uint32_t value = 0;

	while (count--)
		value = value << 8 | bytes[count];
	return value;
}

static inline void put_le(uint8_t *bytes, size_t count, uint32_t value)
{
	for (; count--; value >>= 8)
		*bytes++ = value;
}

static inline bool is_all(const uint8_t *bytes, size_t size, uint8_t value)
{
	return !size || (*bytes == value && !memcmp(bytes, bytes + 1, size - 1));
}

/*
 * Could a cycle that a power cut has stopped have left these bytes? Text has no high
 * bits, and tables of numbers repeat their bytes. This is for 256 bytes at most.
 */
static inline bool looks_random(const uint8_t *bytes, size_t size)
{
	bool seen[256] = { false }, high = false;
	size_t values = 0;

	for (size_t i = 0; i < size; i++) {
		values += !seen[bytes[i]];
		seen[bytes[i]] = true;
		high |= bytes[i] >> 7;
	}
	return high && values > size / 2;
}

#endif
