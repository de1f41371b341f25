// SPDX-License-Identifier: GPL-2.0-only
/*
 * dump-property SEED ROUNDS: write random chips as dumps of random forms. Each must read
 * back as the chip, or as its start if it was cut short. Then damage the file. It must be
 * refused in one line, or give no record that the chip does not have.
 *
 * dump-property SEED ROUNDS CHIP FILE...: only damage these dumps of that chip.
 */

#include <stdarg.h>

#include "../../tools/ctl/dump.h"
#include "../../tools/lib/image.h"
#include "property.h"

static uint8_t file[128 * CHIP], bytes[3 * CHIP];
static size_t file_size, size;
static const char *line_end;
static bool is_upper;
static char **samples;
static int sample_count;

static PRINTS(1, 2) void put(const char *fmt, ...)
{
	char *text = (char *)file + file_size;
	va_list args;

	va_start(args, fmt);
	file_size += vsnprintf(text, sizeof(file) - file_size, fmt, args);
	va_end(args);
	for (; is_upper && *text; text++)
		if (*text >= 'a' && *text <= 'z')
			*text -= 'a' - 'A';
}

static void put_checked_line(const char *mark, uint8_t *fields, size_t length, uint8_t sum)
{
	put("%s", mark);
	for (size_t i = 0; i < length; i++) {
		put("%02x", fields[i]);
		sum += fields[i];
	}
	put("%02x%s", (uint8_t)-sum, line_end);
}

static void put_intel_hex(void)
{
	size_t step = 1 + pick(pick(2) ? 32 : 255);

	if (pick(2))
		put_checked_line(":", (uint8_t []){ 2, 0, 0, 2 + 2 * pick(2), pick(256), 0 }, 6, 0);
	for (size_t at = 0; at < size; at += step) {
		uint8_t fields[4 + 255] = { size - at < step ? size - at : step, at >> 8, at };

		memcpy(fields + 4, bytes + at, fields[0]);
		put_checked_line(":", fields, 4 + fields[0], 0);
	}
	put(":00000001ff%s", line_end);
}

static void put_s_records(void)
{
	static const char * const marks[] = { "s1", "s2", "s3" };
	size_t step = 1 + pick(pick(2) ? 32 : 250), kind = pick(3), head = 3 + kind;

	for (size_t at = 0; at < size; at += step) {
		size_t length = size - at < step ? size - at : step;
		uint8_t fields[5 + 250] = { head + length };

		fields[head - 2] = at >> 8;
		fields[head - 1] = at;
		memcpy(fields + head, bytes + at, length);
		put_checked_line(marks[kind], fields, head + length, 1);
	}
	put("s9030000fc%s", line_end);
}

static void put_address(size_t radix, size_t address)
{
	put(radix == 8 ? "%07zo" : radix == 10 ? "%07zu" : "%08zx", address);
}

static void put_words(const uint8_t *row, size_t length, size_t word, bool octal, bool little)
{
	for (size_t at = 0; at < length; at += word) {
		unsigned long long value = 0;

		for (size_t i = 0; i < word; i++)
			value = value << 8 | row[at + (little ? word - 1 - i : i)];
		if (octal)
			put(" %0*llo", (int)(8 * word + 2) / 3, value);
		else
			put(" %0*llx", (int)(2 * word), value);
	}
}

static void put_listing(void)
{
	static const size_t radixes[] = { 8, 10, 16 };
	bool colon = pick(2), octal = !colon && pick(2), little = pick(2), column = pick(2);
	size_t radix = colon ? 16 : radixes[pick(3)];
	size_t word = 1 << pick(4), step = 16 << pick(2);
	bool stars = pick(2), in_star = false;

	for (size_t at = 0; at < size; at += step) {
		if (stars && at && at + step < size &&
		    !memcmp(bytes + at, bytes + at - step, step)) {
			put("%s%s", in_star ? "" : "*", in_star ? "" : line_end);
			in_star = true;
			continue;
		}
		in_star = false;
		put_address(radix, at);
		put("%s", colon ? ":" : "");
		put_words(bytes + at, step, word, octal, little);
		put("%s", !column ? "" : colon ? "  " : "  |");
		for (size_t i = at; column && i < at + step; i++)
			put("%c", bytes[i] >= ' ' && bytes[i] <= '~' ? bytes[i] : '.');
		put("%s", line_end);
	}
	if (!colon) {
		put_address(radix, size);
		put("%s", line_end);
	}
}

static void put_text(void)
{
	static const char * const around[] = {
		"", "root@unit:~# hexdump -C /dev/mtd0", "20261224", "Unit 0042, 24 Dec",
		"2026 12 24", "\033[1;32m$\033[0m ", "cafe", "S/N 0042",
		"[   12.345678] spi0: done",
	};
	static const char * const ends[] = { "\n", "\r\n", "\r", "\r\r\n" };

	line_end = ends[pick(ARRAY_SIZE(ends))];
	is_upper = false;
	put("%s%s", around[pick(ARRAY_SIZE(around))], line_end);
	is_upper = pick(2);
	if (pick(2))
		put_listing();
	else if (pick(2))
		put_intel_hex();
	else
		put_s_records();
	is_upper = false;
	put("%s", around[pick(ARRAY_SIZE(around))]);
}

/* Returns how much of the chip is in the file. */
static size_t write_file(void)
{
	size = pick(2) ? CHIP : (pick(2) ? 1 + pick(CHIP / 32) : (2 + pick(2)) * CHIP / 32) * 32;
	memset(bytes, pick(2) ? 0xff : 0, sizeof(bytes));
	for (size_t at = 0; at < size && (!at || pick(3)); at += CHIP)
		memcpy(bytes + at, image, CHIP);
	if (!m35_is_erased(bytes + CHIP, CHIP) && memcmp(bytes + CHIP, image, CHIP))
		memset(bytes + CHIP, 0, 2 * CHIP);

	file_size = 0;
	if (pick(5)) {
		put_text();
	} else {
		memcpy(file, bytes, size);
		file_size = size;
	}
	return size < CHIP ? size : CHIP;
}

static void damage_once(void)
{
	static const char likely[] = "0123456789abcdefF\n\r *:S|>[]\033\xc2\xe5";
	size_t at = pick(file_size), length = 1 + pick(pick(2) ? 4 : 400);

	if (pick(2))
		at = pick(2) ? pick(at % 200 + 1) : file_size - 1 - pick(at % 200 + 1);
	if (length > file_size - at)
		length = file_size - at;

	switch (pick(6)) {
	case 0:
		file[at] = pick(256);
		break;
	case 1:
		file_size = at + 1;
		break;
	case 2:
		memmove(file + at, file + at + length, file_size - at - length);
		file_size -= length - (length == file_size);
		break;
	case 3:
		memmove(file + at + length, file + at, file_size - at);
		file_size += length;
		break;
	default:
		file[at] = likely[pick(sizeof(likely))];
	}
}

/* The copy has the file's very size, so that the sanitizer sees a read beyond it. */
static bool decode(struct dump *dump)
{
	uint8_t *copy = memcpy(malloc(file_size), file, file_size);
	bool is_read = dump_decode(dump, copy, file_size);

	free(copy);
	expect(is_read || (*dump->problem && !strchr(dump->problem, '\n')), "no message");
	expect(strlen(dump->problem) < sizeof(dump->problem) - 1, "a message is cut off");
	return is_read;
}

static bool was_written(const struct m35log_record *record)
{
	struct m35log_record known = { 0 };

	while (m35_image_next(clean, &known))
		if (known.offset == record->offset && known.size == record->size &&
		    !memcmp(known.data - 8, record->data - 8, known.size))
			return true;
	return false;
}

static void try_damaged(void)
{
	struct m35log_record record = { 0 };
	struct dump dump;
	size_t records = 0;

	for (size_t n = 1 + pick(pick(2) ? 1 : 8); n; n--)
		damage_once();
	if (!decode(&dump))
		return;

	for (; m35_image_next(dump.image, &record); records++)
		expect(was_written(&record), "a record that nobody wrote");
	expect(records || dump.note_count, "silence");
}

/* In a padded dump without a live record, damage in the first page looks like a header. */
static bool may_have_a_header(const struct m35log_record *first, const struct dump *dump)
{
	return size > CHIP && first->archived && !m35_is_erased(image, PAGE) &&
	       strstr(dump->problem, "cut off the header");
}

static void one_chip(void)
{
	struct m35log_record record = { 0 };
	struct dump dump;
	size_t kept;
	bool is_read;

	write_chip();
	kept = write_file();
	memset(image + kept, 0xff, CHIP - kept);
	is_read = decode(&dump);

	if (m35_image_next(image, &record) && !may_have_a_header(&record, &dump)) {
		expect(is_read, dump.problem);
		expect(!memcmp(dump.image, image, CHIP), "another image");
		expect(size == CHIP || dump.note_count, "an assumption goes unsaid");
	}
	try_damaged();
}

static size_t load(const char *path, uint8_t *to, size_t most)
{
	int fd = open_or_die(path, O_RDONLY);
	ssize_t length = read(fd, to, most);

	expect(length > 0, path);
	close(fd);
	return length;
}

static void one_sample(void)
{
	file_size = load(samples[pick(sample_count)], file, sizeof(file) / 2);
	try_damaged();
}

int main(int argc, char **argv)
{
	if (argc < 5)
		return run_rounds(argc, argv, one_chip);

	load(argv[3], clean, CHIP);
	samples = argv + 4;
	sample_count = argc - 4;
	return run_rounds(argc, argv, one_sample);
}
