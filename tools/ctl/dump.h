/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From a file as people have it to an image of the chip. Nothing here prints, and a
 * function that returns false has said why in the dump's @problem.
 */
#ifndef DUMP_H
#define DUMP_H

#include <m35log.h>

#include "../common/macros.h"

/* The most that a file may have, and the most that its text may stand for */
#define DUMP_MOST_MIB	4
#define DUMP_MOST_BYTES	(DUMP_MOST_MIB * 1024 * 1024)

#define DUMP_LINE_SIZE	200
#define DUMP_NOTES	8

struct dump {
	uint8_t image[M35LOG_CHIP_SIZE];
	bool is_exact;		/* the file has had neither more bytes nor fewer */
	size_t padding;		/* the bytes behind the chip, if they are nothing else */
	size_t blank_padding;	/* how many of them are ff, from the first on */
	uint64_t base;		/* the file's address of the chip */
	/* The first new byte after each "*", at the file's address modulo the chip's size */
	bool ends_star[M35LOG_CHIP_SIZE];
	char problem[DUMP_LINE_SIZE];
	char notes[DUMP_NOTES][DUMP_LINE_SIZE];		/* what was assumed */
	size_t note_count;
};

/* The bytes that a file gives, at the addresses that it gives them */
struct cells {
	uint16_t *ring;
	size_t room;
	uint64_t start, end;
	size_t stored;		/* how many, with those that were given twice */
};

/* Lines without their ends and margins */
struct text {
	char *lines;		/* each ends in a zero */
	size_t size;
	bool is_readable;	/* it has hardly anything but characters */
};

struct line {
	const char *text;
	size_t number;
};

/* The lines that are no part of the dump, such as a prompt or a title */
struct passed {
	size_t count, first;
};

/* How the lines of hexdump, xxd or od look */
struct layout {
	size_t address_digits;	/* 0 if they have no address */
	bool has_colon;
	size_t digits;		/* in a word; 0 if the bytes run on without blanks */
	size_t widest;		/* the most bytes that a line has */
};

/* One way to read such lines */
struct reading {
	struct layout layout;
	unsigned int address_radix;
	bool is_little_endian;
	size_t lines;		/* how many have been understood */
};

/* dump.c */
bool dump_decode(struct dump *dump, const uint8_t *file, size_t size);

/* dump-cells.c */
PRINTS(2, 3) bool dump_refuse(struct dump *dump, const char *fmt, ...);
PRINTS(2, 3) void dump_note(struct dump *dump, const char *fmt, ...);
struct cells cells_new(void);
void cells_free(struct cells *cells);
bool cells_put(struct cells *cells, struct dump *dump, size_t line, uint64_t address,
	       const uint8_t *bytes, size_t count);
void cells_drop_last(struct cells *cells, size_t count);
bool cells_to_image(const struct cells *cells, struct dump *dump);

/* dump-text.c */
struct text text_new(const uint8_t *file, size_t size);
bool text_next(const struct text *text, struct line *line);
void pass_over(struct passed *passed, const struct line *line);
void note_passed(const struct passed *passed, struct dump *dump);

/* dump-hex.c */
size_t hex_weight(const struct text *text);
bool hex_read(const struct text *text, struct cells *cells, struct dump *dump);

/* dump-listing.c */
size_t listing_weight(const struct text *text, struct layout *layout);
size_t listing_word_size(const struct layout *layout);
bool listing_read(const struct text *text, struct reading *reading, struct cells *cells,
		  struct dump *dump);

#endif
