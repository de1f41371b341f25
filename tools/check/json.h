/* SPDX-License-Identifier: GPL-2.0-only */
/* Composing JSON in memory. */
#ifndef CHECK_JSON_H
#define CHECK_JSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zeros is an empty one. */
struct json {
	char *text;
	size_t length;
};

/* The key is NULL within an array. Both of these take the opening bracket. */
void json_open(struct json *json, const char *key, char bracket);
void json_close(struct json *json, char bracket);

void json_string(struct json *json, const char *key, const char *value);
void json_number(struct json *json, const char *key, uint64_t value);
void json_bool(struct json *json, const char *key, bool value);
void json_insert(struct json *json, const struct json *members);

#endif
