/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * zlib's CRC-32. Both calls take and return finished checksums, and that of no bytes is 0.
 * The names have a prefix because they end up in libm35log.a.
 */
#ifndef COMMON_CRC32_H
#define COMMON_CRC32_H

#include <stddef.h>
#include <stdint.h>

uint32_t memchip_crc32_add(uint32_t crc, const uint8_t *bytes, size_t count);
uint32_t memchip_crc32_remove(uint32_t crc, const uint8_t *bytes, size_t count);

#endif
