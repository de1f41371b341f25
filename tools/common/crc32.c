// SPDX-License-Identifier: GPL-2.0-only
/* zlib's CRC-32, forwards and backwards. */

#include "crc32.h"

#define POLYNOMIAL	0xedb88320

uint32_t memchip_crc32_add(uint32_t crc, const uint8_t *bytes, size_t count)
{
	crc = ~crc;
	while (count--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? POLYNOMIAL : 0);
	}
	return ~crc;
}

/* Returns the checksum from which these bytes have led to @crc. */
uint32_t memchip_crc32_remove(uint32_t crc, const uint8_t *bytes, size_t count)
{
	crc = ~crc;
	while (count--) {
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 31 ? (crc ^ POLYNOMIAL) << 1 | 1 : crc << 1;
		crc ^= bytes[count];
	}
	return ~crc;
}
