/* SPDX-License-Identifier: GPL-2.0-only */
/* Composing JSON in memory. It is always valid UTF-8. */
#ifndef COMMON_JSON_H
#define COMMON_JSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zeros is an empty one. */
struct json {
	char *text;
	size_t length;
	bool is_spaced;		/* a blank follows each comma and colon */
};

/* The key is NULL within an array. Both of these take the opening bracket. */
void json_open(struct json *json, const char *key, char bracket);
void json_close(struct json *json, char bracket);

/* UTF-8 stays the text that it is. Any other byte becomes the character of its number. */
void json_text(struct json *json, const char *key, const uint8_t *bytes, size_t size);
/* Likewise. If there is such a byte, the member KEY_hex follows with the exact bytes. */
void json_string(struct json *json, const char *key, const char *value);
void json_hex(struct json *json, const char *key, const uint8_t *bytes, size_t size);
void json_number(struct json *json, const char *key, uint64_t value);
void json_bool(struct json *json, const char *key, bool value);
void json_insert(struct json *json, const struct json *members);

#endif
