// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding what a file is, and whether it shows an M35B32.
 *
 * No format states its byte order, or that nothing has been put in front. The records do:
 * a checksum holds only with the bytes in order, and tells the offset that it was made for.
 */

#include <stdlib.h>
#include <string.h>

#include "../common/bytes.h"
#include "../lib/image.h"
#include "dump.h"

#define CHIP	M35LOG_CHIP_SIZE

/* So many bytes in lines of a dump are no accident, whatever is around them. */
#define FEWEST_BYTES	32

static bool has_records(const uint8_t *image)
{
	struct m35log_record record = { 0 };

	return m35_image_next(image, &record);
}

/* Find a record whose checksum is right, but at an address where no log or copy has it. */
static bool find_misplaced(const uint8_t *image, struct m35log_record *found)
{
	struct m35log_record placed = { 0 };
	bool has_placed = m35_image_next(image, &placed);

	for (size_t at = 0; at < CHIP; at++) {
		if (has_placed && at == placed.address) {
			at += placed.size - 1;
			has_placed = m35_image_next(image, &placed);
		} else if (m35_record_begins(image + at, CHIP - at) &&
			   m35_record_decode(image + at, CHIP - at, found) &&
			   found->offset < CHIP && found->offset % RECORD_WORD == 0) {
			found->address = at;
			return true;
		}
	}
	return false;
}

static bool shows_records(const uint8_t *image)
{
	struct m35log_record record;

	return has_records(image) || find_misplaced(image, &record);
}

static size_t first_data(const uint8_t *image)
{
	size_t at = 0;

	while (at < CHIP && image[at] == 0xff)
		at++;
	return at;
}

/* An event sector without a whole record is blank, or begins with a torn one. */
static bool begins_like_a_log(const uint8_t *image)
{
	size_t at = first_data(image);

	return at >= M35LOG_PAGE_SIZE || m35_record_begins(image + at, CHIP - at);
}

/* With a header in front and blank cells at the end, the live log would pass for a copy. */
static bool has_no_header(struct dump *dump)
{
	bool is_log = begins_like_a_log(dump->image);
	struct m35log_record first = { 0 };
	size_t base;

	if (!m35_image_next(dump->image, &first) || !first.archived)
		return true;

	base = base_of(&first);
	if (dump->padding && (!is_log || base == dump->padding || base == dump->blank_padding))
		return dump_refuse(dump,
				   "it has %zu bytes too many, and its log starts at 0x%zx; %s",
				   dump->padding, base, "cut off the header, or else the padding");
	if (!is_log)
		dump_note(dump, "the data at 0x%zx is no log; %s 0x%zx may be the live log",
			  first_data(dump->image), "if it is a header, the archive at", base);
	return true;
}

/* A transfer in text mode puts a CR before each LF, and so pushes blank cells over the end. */
static bool has_its_line_feeds(struct dump *dump, const uint8_t *file, size_t size)
{
	const uint8_t *first = memchr(file, '\n', size);
	size_t pairs = 0;

	for (size_t at = 0; at < size; at++) {
		if (file[at] == '\n' && (!at || file[at - 1] != '\r'))
			return true;
		pairs += file[at] == '\n';
	}
	if (!pairs || size != CHIP + pairs)
		return true;
	return dump_refuse(dump, "a 0d has been put before each 0a, first at 0x%zx; %s",
			   (size_t)(first - 1 - file), "copy the file again, in binary");
}

/* A programmer that is set to words of 16 bits may save them the other way round. */
static void try_swapping(struct dump *dump)
{
	uint8_t swapped[CHIP];

	for (size_t at = 0; at < CHIP; at++)
		swapped[at] = dump->image[at ^ 1];
	if (has_records(dump->image) || !has_records(swapped))
		return;

	memcpy(dump->image, swapped, CHIP);
	dump_note(dump, "each two bytes are taken as swapped, as the records' checksums show");
}

static bool read_raw(struct dump *dump, const uint8_t *file, size_t size)
{
	struct cells cells = cells_new();
	bool is_read = has_its_line_feeds(dump, file, size) &&
		       cells_put(&cells, dump, 0, 0, file, size) && cells_to_image(&cells, dump);

	cells_free(&cells);
	if (is_read)
		try_swapping(dump);
	return is_read;
}

static bool read_hex(struct dump *dump, const struct text *text)
{
	struct cells cells = cells_new();
	bool is_read = hex_read(text, &cells, dump) && cells_to_image(&cells, dump);

	cells_free(&cells);
	if (is_read)
		try_swapping(dump);
	return is_read;
}

/* What one way of reading a listing comes to */
struct attempt {
	struct reading reading;
	struct dump dump;
	bool is_read;
	size_t rank;		/* higher for a likelier reading */
};

static void attempt_reading(struct attempt *attempt, const struct text *text)
{
	struct cells cells = cells_new();
	bool is_steady;

	attempt->dump = (struct dump){};
	is_steady = listing_read(text, &attempt->reading, &cells, &attempt->dump);
	attempt->is_read = is_steady && cells_to_image(&cells, &attempt->dump);

	/* In the wrong radix, lines are passed over or do not follow each other. */
	attempt->rank = 4 * attempt->reading.lines + 2 * is_steady + (cells.end == CHIP);
	cells_free(&cells);
}

/* od shows addresses in octal unless it is told otherwise, and nothing marks them. */
static bool choose_radix(struct attempt *best, const struct text *text)
{
	static const unsigned int radixes[] = { 16, 8, 10 };
	struct attempt other = *best;
	bool is_tied = false;

	for (size_t i = 0; i < COUNT_OF(radixes); i++) {
		other.reading.address_radix = radixes[i];
		attempt_reading(&other, text);
		if (!i || other.rank > best->rank) {
			*best = other;
			is_tied = false;
		} else if (other.rank == best->rank && other.is_read && best->is_read) {
			is_tied |= memcmp(other.dump.image, best->dump.image, CHIP) != 0;
		}
	}
	if (is_tied)
		return dump_refuse(&best->dump, "%s; make the dump with hexdump -C",
				   "its few lines do not show whether the addresses are hex or octal");
	return best->is_read;
}

static size_t first_difference(const uint8_t *a, const uint8_t *b)
{
	size_t at = 0;

	while (at < CHIP && a[at] == b[at])
		at++;
	return at;
}

/* hexdump and od show a word as the machine that ran them sees it. */
static bool choose_order(struct dump *dump, const struct attempt *big, const struct text *text)
{
	size_t bits = 8 * listing_word_size(&big->reading.layout), differs;
	bool big_fits = shows_records(big->dump.image), little_fits;
	struct attempt little = *big;

	little.reading.is_little_endian = true;
	attempt_reading(&little, text);
	differs = first_difference(big->dump.image, little.dump.image);
	if (!little.is_read || differs == CHIP)
		return true;

	little_fits = shows_records(little.dump.image);
	if (big_fits == little_fits)
		return dump_refuse(dump,
				   "the byte order of its %zu-bit words is ambiguous from 0x%zx, %s",
				   bits, differs, big_fits ?
				   "since both give records; make the dump with hexdump -C" :
				   "since neither gives a record; it may be a dump of something else");

	if (little_fits)
		*dump = little.dump;
	/* xxd shows the bytes in their order, unless it is asked not to. */
	if (little_fits || !big->reading.layout.has_colon)
		dump_note(dump, "its %zu-bit words are taken as %s-endian, %s", bits,
			  little_fits ? "little" : "big", "as the records' checksums show");
	return true;
}

static bool read_listing(struct dump *dump, const struct text *text, const struct layout *layout)
{
	struct attempt best = { .reading.layout = *layout };
	bool is_read = choose_radix(&best, text);

	*dump = best.dump;
	return is_read && choose_order(dump, &best, text);
}

/* A record's data may be the text of a dump, so a raw image with records goes first. */
static bool is_raw_log(const uint8_t *file, size_t size)
{
	uint8_t image[CHIP];

	memset(image, 0xff, CHIP);
	memcpy(image, file, size < CHIP ? size : CHIP);
	return shows_records(image);
}

static bool read_any(struct dump *dump, const uint8_t *file, size_t size)
{
	struct text text = text_new(file, size);
	struct layout layout;
	size_t hex = hex_weight(&text), listing = listing_weight(&text, &layout);
	struct line first = {};
	bool is_read;

	if (is_raw_log(file, size) || (!text.is_readable && hex + listing < FEWEST_BYTES))
		is_read = read_raw(dump, file, size);
	else if (hex > listing)
		is_read = read_hex(dump, &text);
	else if (listing)
		is_read = read_listing(dump, &text, &layout);
	else
		is_read = dump_refuse(dump, "it is text, but from line %zu on none of it is %s",
				      text_next(&text, &first) ? first.number : 1,
				      "Intel HEX, S-records, or hex or octal from hexdump, xxd or od");
	free(text.lines);
	return is_read;
}

static bool judge_without_records(struct dump *dump)
{
	const uint8_t *image = dump->image;
	size_t at = first_data(image);

	if (at == CHIP)
		dump_note(dump, "all bytes are ff: the chip is blank, or did not answer");
	else if (is_all(image, CHIP, 0))
		return dump_refuse(dump, "all bytes from 0x0 on are 00: the chip did not answer");
	else if (begins_like_a_log(image))
		dump_note(dump, "it has no whole record, but other data from 0x%zx on", at);
	else
		return dump_refuse(dump, "it has no record, and the data at 0x%zx is no log; %s",
				   at,
				   "this is a dump of something else, or its only record is torn");
	return true;
}

/* They may be a record's tail without its header, but also a torn record or other data. */
static void note_tail_after_star(struct dump *dump)
{
	struct m35log_record record = { 0 };
	bool has_record = m35_image_next(dump->image, &record);

	for (size_t at = 0; at < CHIP; at++) {
		if (has_record && at == record.address) {
			at += record.size - 1;
			has_record = m35_image_next(dump->image, &record);
		} else if (dump->ends_star[(dump->base + at) % CHIP]) {
			dump_note(dump, "the bytes at 0x%zx follow a * and are in %s; %s", at,
				  "no whole record", "a line may be lost, which -v would show");
			return;
		}
	}
}

bool dump_decode(struct dump *dump, const uint8_t *file, size_t size)
{
	struct m35log_record record;
	bool is_misplaced;

	*dump = (struct dump){};
	if (!size)
		return dump_refuse(dump, "it is empty");
	if (size > DUMP_MOST_BYTES)
		return dump_refuse(dump, "it is larger than %d MiB, and an M35B32 has %d bytes",
				   DUMP_MOST_MIB, CHIP);
	if (!read_any(dump, file, size))
		return false;

	note_tail_after_star(dump);
	is_misplaced = find_misplaced(dump->image, &record);
	if (!is_misplaced)
		return has_records(dump->image) ? has_no_header(dump) : judge_without_records(dump);

	/* On a chip that was read whole, it is just data that looks like a record. */
	if (!dump->is_exact || !has_records(dump->image))
		return dump_refuse(dump, "the record at 0x%zx was written for offset 0x%zx; %s",
				   record.address, record.offset,
				   "bytes before it have been added or lost");
	dump_note(dump, "the record at 0x%zx was written for offset 0x%zx, and is left out",
		  record.address, record.offset);
	return true;
}
