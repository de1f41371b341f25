// SPDX-License-Identifier: GPL-2.0-only
/* Taking off what terminals, editors and mail add to a text. */

#include <string.h>

#include "../common/alloc.h"
#include "dump.h"

#define ESCAPE		0x1b
#define DOS_END		0x1a
#define UTF8_MARK	"\xef\xbb\xbf"

/* Returns the index behind the control sequence that starts at @at. */
static size_t skip_escape(const uint8_t *file, size_t size, size_t at)
{
	if (++at < size && file[at] == '[')
		for (at++; at < size && file[at] >= ' ' && file[at] < '@';)
			at++;
	return at < size && file[at] >= ' ' ? at + 1 : at;
}

/* Returns the length of the line's end at @at. A serial line may double the CR. */
static size_t line_end(const uint8_t *file, size_t size, size_t at)
{
	size_t end = at;

	while (end < size && file[end] == '\r')
		end++;
	return end - at + (end < size && file[end] == '\n');
}

/* Without its zeros, UTF-16 is ASCII as far as a dump goes. Returns the new size. */
static size_t narrow(uint8_t *to, const uint8_t *file, size_t size)
{
	size_t at = 0, count = 0;

	if (size >= 2 && (!memcmp(file, "\xff\xfe", 2) || !memcmp(file, "\xfe\xff", 2)))
		at = 2;
	else if (size >= 3 && !memcmp(file, UTF8_MARK, 3))
		at = 3;
	for (; at < size; at++)
		if (file[at] && file[at] != DOS_END)
			to[count++] = file[at];
	return count;
}

static size_t trimmed(const uint8_t *bytes, size_t size)
{
	while (size && bytes[size - 1] == ' ')
		size--;
	return size;
}

/* The caller frees its @lines. */
struct text text_new(const uint8_t *file, size_t size)
{
	uint8_t *bytes = allocate(size + 1);
	size_t count = narrow(bytes, file, size), characters = 0, to = 0;

	for (size_t at = 0; at < count;) {
		size_t end = line_end(bytes, count, at);

		if (end) {
			at += end;
			to = trimmed(bytes, to);
			bytes[to++] = '\0';
		} else if (bytes[at] == ESCAPE) {
			at = skip_escape(bytes, count, at);
		} else if (bytes[at] == '\t' || (bytes[at] == 0xc2 && bytes[at + 1] == 0xa0)) {
			/* A web page's blank that does not break has two bytes. */
			at += bytes[at] == '\t' ? 1 : 2;
			bytes[to++] = ' ';
		} else {
			characters += bytes[at] >= ' ' && bytes[at] <= '~';
			bytes[to++] = bytes[at++];
		}
	}
	to = trimmed(bytes, to);
	bytes[to] = '\0';
	return (struct text){ (char *)bytes, to, characters > count * 3 / 4 };
}

/* An indent, the marks of a quoted mail, and a terminal's time stamp in brackets */
static const char *skip_margin(const char *text)
{
	text += strspn(text, " >");
	if (*text == '[' && strchr(text, ']'))
		text = strchr(text, ']') + 1;
	return text + strspn(text, " ");
}

/* Move @line, which starts out zeroed, on to the next one that is not empty. */
bool text_next(const struct text *text, struct line *line)
{
	do {
		const char *next = line->text ? strchr(line->text, '\0') + 1 : text->lines;

		if (next >= text->lines + text->size)
			return false;
		line->text = skip_margin(next);
		line->number++;
	} while (!*line->text);
	return true;
}

void pass_over(struct passed *passed, const struct line *line)
{
	if (!passed->count++)
		passed->first = line->number;
}

void note_passed(const struct passed *passed, struct dump *dump)
{
	if (passed->count == 1)
		dump_note(dump, "line %zu is taken as no part of the dump", passed->first);
	else if (passed->count)
		dump_note(dump, "line %zu and %zu more are taken as no part of the dump",
			  passed->first, passed->count - 1);
}
