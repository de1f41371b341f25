// SPDX-License-Identifier: GPL-2.0-only
/* Composing JSON in memory. */

#include <stdio.h>
#include <string.h>

#include "json.h"
#include "system.h"

static void add(struct json *json, const char *text, size_t length)
{
	json->text = reallocate(json->text, json->length + length + 1);
	memcpy(json->text + json->length, text, length);
	json->length += length;
	json->text[json->length] = '\0';
}

static void add_word(struct json *json, const char *word)
{
	add(json, word, strlen(word));
}

static bool is_plain(unsigned char byte)
{
	return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
}

/* Labels are bytes in no known encoding, so each byte above ASCII is escaped by itself. */
static void add_quoted(struct json *json, const char *text)
{
	add_word(json, "\"");
	while (*text) {
		size_t plain = 0;
		char escape[8];

		while (is_plain(text[plain]))
			plain++;
		add(json, text, plain);
		text += plain;
		if (!*text)
			break;

		snprintf(escape, sizeof(escape), strchr("\"\\", *text) ? "\\%c" : "\\u%04x",
			 (unsigned char)*text);
		add_word(json, escape);
		text++;
	}
	add_word(json, "\"");
}

static void start_member(struct json *json, const char *key)
{
	if (json->length && !strchr("{[", json->text[json->length - 1]))
		add_word(json, ",");
	if (key) {
		add_quoted(json, key);
		add_word(json, ":");
	}
}

void json_open(struct json *json, const char *key, char bracket)
{
	start_member(json, key);
	add(json, &bracket, 1);
}

void json_close(struct json *json, char bracket)
{
	add_word(json, bracket == '{' ? "}" : "]");
}

void json_string(struct json *json, const char *key, const char *value)
{
	start_member(json, key);
	add_quoted(json, value);
}

void json_number(struct json *json, const char *key, uint64_t value)
{
	char digits[24];

	snprintf(digits, sizeof(digits), "%llu", (unsigned long long)value);
	start_member(json, key);
	add_word(json, digits);
}

void json_bool(struct json *json, const char *key, bool value)
{
	start_member(json, key);
	add_word(json, value ? "true" : "false");
}

/* Fill an object or array that has just been opened. */
void json_insert(struct json *json, const struct json *members)
{
	if (members->length)
		add(json, members->text, members->length);
}
