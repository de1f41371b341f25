// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text of hexdump, xxd and od: an address, words of one width, and perhaps a column
 * of characters. It has no checksums, so each line must start where the one before ends.
 */

#include <string.h>
#include <sys/param.h>

#include "../common/number.h"
#include "dump.h"

#define LEAST_ADDRESS_DIGITS	4
#define MOST_ADDRESS_DIGITS	16
#define OD_ADDRESS_DIGITS	7
#define MOST_WORD_DIGITS	32
#define MOST_LINE_BYTES		256

/* A shorter run of digits is more likely a word, or a number in a title. */
#define LEAST_RUN_DIGITS	20

#define ADVICE	"a line is lost or damaged, or the bytes are not in hex or octal"

struct row {
	uint64_t address;
	uint8_t bytes[MOST_LINE_BYTES];
	size_t size;
};

struct reader {
	struct reading *reading;
	struct cells *cells;
	struct dump *dump;
	struct line line;
	struct row last;	/* its size is 0 outside a dump */
	uint64_t first;		/* the address at which this dump has begun */
	size_t full_size;	/* of its first row */
	size_t star;		/* the line of a "*" that waits for its end, or 0 */
	size_t needless;	/* the last line, if a "*" could have stood for it too, or 0 */
};

/* The number of digits in the word at @text, or 0 if it is no such word */
static size_t word_digits(const char *text)
{
	size_t digits = strspn(text, HEX_DIGITS);

	return !text[digits] || text[digits] == ' ' ? digits : 0;
}

/* The column of xxd has no frame, and may look like words. Two blanks come before it. */
static const char *next_word(const struct layout *layout, const char *word, size_t digits)
{
	size_t blanks = strspn(word + digits, " ");

	return layout->has_colon && blanks > 1 ? "" : word + digits + blanks;
}

/* Words have no mark of their radix, but each has as many digits as its largest value. */
static unsigned int word_radix(const struct layout *layout)
{
	size_t digits = layout->digits;

	if (layout->has_colon)
		return 16;
	if (digits == 3 || digits == 6 || digits == 11 || digits == 22)
		return 8;
	return digits == 5 ? 10 : 16;
}

size_t listing_word_size(const struct layout *layout)
{
	if (!layout->digits)
		return 1;
	return word_radix(layout) == 8 ? layout->digits * 3 / 8 : layout->digits / 2;
}

static bool take_word(const struct reading *reading, const char *word, uint8_t *bytes)
{
	const struct layout *layout = &reading->layout;
	size_t size = listing_word_size(layout);
	uint64_t value = 0;

	if (word_radix(layout) != 16 &&
	    (parse_digits(word, layout->digits, word_radix(layout), &value) !=
	     word + layout->digits || (size < sizeof(value) && value >> 8 * size)))
		return false;

	for (size_t i = size; i--; value >>= 8) {
		if (word_radix(layout) == 16)
			parse_digits(word + 2 * i, 2, 16, &value);
		bytes[reading->is_little_endian ? size - 1 - i : i] = value;
	}
	return true;
}

static void take_words(const struct reading *reading, const char *word, struct row *row)
{
	const struct layout *layout = &reading->layout;
	size_t size = listing_word_size(layout);

	while (word_digits(word) == layout->digits && row->size + size <= sizeof(row->bytes) &&
	       take_word(reading, word, row->bytes + row->size)) {
		row->size += size;
		word = next_word(layout, word, layout->digits);
	}
}

static void take_run(const struct reading *reading, const char *text, struct row *row)
{
	size_t digits = strspn(text, HEX_DIGITS);

	if (text[digits] || digits > 2 * sizeof(row->bytes))
		return;
	for (; row->size < digits / 2; row->size++)
		take_word(reading, text + 2 * row->size, row->bytes + row->size);
}

/* Returns false for a line of another layout. An address alone gives an empty row. */
static bool take_row(const struct reading *reading, const char *text, struct row *row)
{
	const struct layout *layout = &reading->layout;
	size_t digits = layout->address_digits;

	row->size = 0;
	if (digits) {
		if (strspn(text, HEX_DIGITS) != digits)
			return false;
		/* An address that is padded further than od's, as by hexdump -C, is not octal. */
		if (reading->address_radix == 8 && digits > OD_ADDRESS_DIGITS && text[0] == '0')
			return false;
		if (parse_digits(text, digits, reading->address_radix, &row->address) !=
		    text + digits)
			return false;
		if (!text[digits])
			return !layout->has_colon;
		if (text[digits] != (layout->has_colon ? ':' : ' '))
			return false;
		text += digits + 1 + strspn(text + digits + 1, " ");
	}

	if (layout->digits)
		take_words(reading, text, row);
	else
		take_run(reading, text, row);
	return row->size;
}

/* A line has a power of two of words. An address as wide as they are makes one more. */
static bool has_only_words(const char *text)
{
	size_t digits = word_digits(text), words = 0;

	for (; digits && word_digits(text) == digits; words++)
		text += digits + strspn(text + digits, " ");
	return words > 1 && words % 2 == 0;
}

/* Returns how many bytes the line has in the layout that it suggests. */
static size_t guess_layout(const char *text, struct layout *layout)
{
	size_t digits = strspn(text, HEX_DIGITS);
	struct row row;

	*layout = (struct layout){};
	if (has_only_words(text)) {
		layout->digits = digits;
	} else if (digits < LEAST_RUN_DIGITS) {
		if (digits < LEAST_ADDRESS_DIGITS || digits > MOST_ADDRESS_DIGITS || !text[digits])
			return 0;
		layout->address_digits = digits;
		layout->has_colon = text[digits] == ':';
		layout->digits = word_digits(text + digits + 1 + strspn(text + digits + 1, " "));
		if (!layout->digits)
			return 0;
	}

	if (layout->digits > MOST_WORD_DIGITS || (word_radix(layout) == 16 && layout->digits % 2))
		return 0;
	return take_row(&(struct reading){ *layout, 16, false, 0 }, text, &row) ? row.size : 0;
}

/* Find the layout in which the text has the most bytes, and return their number. */
size_t listing_weight(const struct text *text, struct layout *best)
{
	struct {
		size_t bytes, widest;
	} weights[MOST_ADDRESS_DIGITS + 1][2][MOST_WORD_DIGITS + 1] = {}, *weight;
	size_t most = 0;

	for (struct line line = {}; text_next(text, &line);) {
		struct layout layout;
		size_t size = guess_layout(line.text, &layout);

		if (!size)
			continue;
		weight = &weights[layout.address_digits][layout.has_colon][layout.digits];
		weight->bytes += size;
		weight->widest = MAX(weight->widest, size);
		if (weight->bytes > most) {
			most = weight->bytes;
			*best = layout;
			best->widest = weight->widest;
		}
	}
	return most;
}

static bool put_row(struct reader *reader, const struct row *row)
{
	reader->last = *row;
	return cells_put(reader->cells, reader->dump, reader->line.number, row->address,
			 row->bytes, row->size);
}

/* A "*" stands for repeats of the row before it, up to the next address. */
static bool repeat_up_to(struct reader *reader, uint64_t address)
{
	struct row *last = &reader->last;

	while (address > last->address && address - last->address >= 2 * last->size) {
		last->address += last->size;
		if (!cells_put(reader->cells, reader->dump, reader->line.number, last->address,
			       last->bytes, last->size))
			return false;
	}
	return true;
}

/* The address that ends a dump does not count the zeros that fill up its last word. */
static bool ends_in_last_word(const struct reader *reader, const struct row *row, uint64_t next)
{
	return !row->size && row->address < next &&
	       next - row->address < listing_word_size(&reader->reading->layout);
}

/* A line that is lost after a "*" leaves no gap in the addresses. Only the next one shows it. */
static void end_star(struct reader *reader, const struct row *row)
{
	size_t same = 0;

	while (same < row->size && same < reader->last.size &&
	       row->bytes[same] == reader->last.bytes[same])
		same++;
	if (same == reader->last.size)
		reader->needless = reader->line.number;
	else if (same < row->size && row->address - reader->first < M35LOG_CHIP_SIZE)
		reader->dump->ends_star[(row->address + same) % M35LOG_CHIP_SIZE] = true;
}

/* xxd shows its last line in any case, so it counts only once the dump goes on. */
static bool refuse_needless(struct reader *reader, size_t line)
{
	return dump_refuse(reader->dump, "line %zu: %s; a line is lost", line,
			   "it repeats what the * before it stands for");
}

static bool follow_address(struct reader *reader, const struct row *row)
{
	struct row *last = &reader->last;
	size_t needless = reader->needless;
	uint64_t next;

	reader->needless = 0;

	/* The dump has been made again, or a pager has shown a line twice. */
	if (row->size && (row->address == reader->first || row->address == last->address))
		return true;

	if (needless && row->size == last->size)
		return refuse_needless(reader, needless);
	if (reader->star)
		end_star(reader, row);
	if (reader->star && !repeat_up_to(reader, row->address))
		return false;

	next = last->address + last->size;
	if (row->address == next)
		return true;
	if (ends_in_last_word(reader, row, next)) {
		if (reader->cells->end == next)
			cells_drop_last(reader->cells, next - row->address);
		return true;
	}
	return dump_refuse(reader->dump,
			   "line %zu: its address is 0x%llx, but the bytes before it end at 0x%llx; %s",
			   reader->line.number, (unsigned long long)row->address,
			   (unsigned long long)next, ADVICE);
}

/* Without addresses, a short line is all that shows a loss. */
static bool follow_count(struct reader *reader, struct row *row)
{
	row->address = reader->last.address + reader->last.size;
	if (!reader->last.size ||
	    (reader->last.size == reader->full_size && row->size <= reader->full_size))
		return true;
	return dump_refuse(reader->dump, "line %zu: it follows a line of another length; " ADVICE,
			   reader->line.number);
}

static bool take_star(struct reader *reader)
{
	if (reader->needless || reader->star)
		return refuse_needless(reader, reader->needless ?: reader->line.number);

	reader->star = reader->line.number;
	if (reader->reading->layout.address_digits)
		return true;
	return dump_refuse(reader->dump, "line %zu: %s; make the dump with -v", reader->star,
			   "without addresses, nothing tells how many lines a * stands for");
}

static bool take_line(struct reader *reader, struct row *row)
{
	if (!reader->reading->layout.address_digits) {
		if (!follow_count(reader, row))
			return false;
	} else if (reader->last.size && !follow_address(reader, row)) {
		return false;
	}

	if (!reader->last.size) {
		reader->first = row->address;
		reader->full_size = row->size;
	}
	reader->star = 0;
	reader->reading->lines++;
	return put_row(reader, row);
}

/* A dump's first line is a full one, unless it is damaged. A title may have a few numbers. */
static bool can_begin(const struct layout *layout, const struct row *row)
{
	return row->size && (!row->address || 2 * row->size > layout->widest);
}

/* Otherwise a radix could win by passing over the whole dump. */
static bool needs_hex(const struct reading *reading, const char *text)
{
	struct reading hex = { .layout = reading->layout, .address_radix = 16 };
	struct row row;

	return hex.layout.address_digits && take_row(&hex, text, &row) &&
	       can_begin(&hex.layout, &row);
}

/* Outside a dump, a lone number is a title's. So is one around a run of digits. */
static bool belongs(const struct reader *reader, const struct row *row)
{
	const struct layout *layout = &reader->reading->layout;

	if (layout->address_digits)
		return reader->last.size || can_begin(layout, row);
	if (layout->digits)
		return reader->last.size || has_only_words(reader->line.text);
	return 2 * row->size >= LEAST_RUN_DIGITS ||
	       (reader->last.size && reader->last.size == reader->full_size);
}

bool listing_read(const struct text *text, struct reading *reading, struct cells *cells,
		  struct dump *dump)
{
	struct reader reader = { .reading = reading, .cells = cells, .dump = dump };
	struct passed passed = {};
	struct row row;

	reading->lines = 0;
	while (text_next(text, &reader.line)) {
		if (reader.last.size && !strcmp(reader.line.text, "*")) {
			if (!take_star(&reader))
				return false;
		} else if (!take_row(reading, reader.line.text, &row) || !belongs(&reader, &row)) {
			if (needs_hex(reading, reader.line.text))
				return dump_refuse(dump, "line %zu: %s; " ADVICE,
						   reader.line.number,
						   "its address is in hex, unlike those before it");
			pass_over(&passed, &reader.line);
		} else if (!take_line(&reader, &row)) {
			return false;
		}
	}
	note_passed(&passed, dump);
	return true;
}
