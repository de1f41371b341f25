/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Numbers in text. None may have a sign or a blank in front. One that is too large
 * becomes UINT64_MAX. Each call returns the text behind the number, or NULL if there is none.
 */
#ifndef COMMON_NUMBER_H
#define COMMON_NUMBER_H

#include <stddef.h>
#include <stdint.h>

#define ANY_LENGTH	SIZE_MAX
#define HEX_DIGITS	"0123456789abcdefABCDEF"

/* Up to @most digits */
const char *parse_digits(const char *text, size_t most, unsigned int radix, uint64_t *value);
/* Decimal, or hexadecimal after 0x */
const char *parse_number(const char *text, uint64_t *value);
/* The same, and perhaps K or M */
const char *parse_size(const char *text, uint64_t *value);
/* Decimal with perhaps a fraction, rounded to thousandths */
const char *parse_thousandths(const char *text, uint64_t *value);

#endif
