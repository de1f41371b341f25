// SPDX-License-Identifier: GPL-2.0-only
/* Numbers in text. */

#include <limits.h>
#include <string.h>
#include <strings.h>

#include "number.h"

static unsigned int value_of(char digit)
{
	if (digit >= '0' && digit <= '9')
		return digit - '0';
	if (digit >= 'a' && digit <= 'f')
		return digit - 'a' + 10;
	if (digit >= 'A' && digit <= 'F')
		return digit - 'A' + 10;
	return UINT_MAX;
}

static void scale_and_add(uint64_t *value, unsigned int factor, unsigned int more)
{
	if (__builtin_mul_overflow(*value, factor, value) ||
	    __builtin_add_overflow(*value, more, value))
		*value = UINT64_MAX;
}

const char *parse_digits(const char *text, size_t most, unsigned int radix, uint64_t *value)
{
	size_t count = 0;

	for (*value = 0; count < most && value_of(text[count]) < radix; count++)
		scale_and_add(value, radix, value_of(text[count]));
	return count ? text + count : NULL;
}

const char *parse_number(const char *text, uint64_t *value)
{
	if (!strncasecmp(text, "0x", 2))
		return parse_digits(text + 2, ANY_LENGTH, 16, value);
	return parse_digits(text, ANY_LENGTH, 10, value);
}

const char *parse_size(const char *text, uint64_t *value)
{
	text = parse_number(text, value);
	if (!text || !*text || !strchr("kKM", *text))
		return text;

	scale_and_add(value, *text == 'M' ? 1024 * 1024 : 1024, 0);
	return text + 1;
}

const char *parse_thousandths(const char *text, uint64_t *value)
{
	const char *rest = parse_digits(text, ANY_LENGTH, 10, value) ?: text;
	size_t whole_digits = rest - text, digits = 0;

	if (*rest == '.')
		digits = strspn(++rest, "0123456789");
	for (size_t i = 0; i < 3; i++)
		scale_and_add(value, 10, i < digits ? value_of(rest[i]) : 0);
	scale_and_add(value, 1, digits > 3 && rest[3] >= '5');
	return whole_digits || digits ? rest + digits : NULL;
}
