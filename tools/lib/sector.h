/* SPDX-License-Identifier: GPL-2.0-only */
/* The event sector as a writer sees it: what each page holds, and where there is room. */
#ifndef SECTOR_H
#define SECTOR_H

#include "device.h"

#define NOWHERE		(-1)

struct page {
	size_t used;		/* up to the last word that is taken */
	bool has_records;	/* whole ones, or parts of whole ones */
	uint32_t oldest;	/* their lowest and highest sequence numbers */
	uint32_t newest;
};

struct sector {
	struct m35log *log;
	uint8_t bytes[M35LOG_CHIP_SIZE];
	size_t end;		/* of everything that is not erased */
	uint32_t last_stored;	/* the highest sequence number on the chip */
	uint32_t last_armed;	/* that of our armed record, or 0 */
	int pages;
	int head;		/* the page in which the newest record ends */
	struct page page[MAX_PAGES];
};

int m35_sector_load(struct sector *sector, struct m35log *log);
uint32_t m35_sector_next_sequence(const struct sector *sector);
bool m35_sector_armed_by_us(const struct sector *sector);
void m35_sector_take(struct sector *sector, size_t offset, size_t size);
void m35_sector_take_reserved(struct sector *sector);
int m35_sector_room_at_head(const struct sector *sector, size_t size);
int m35_sector_oldest_page(const struct sector *sector, int spared, int also_spared);
bool m35_sector_has_wrapped(const struct sector *sector);

int m35_sector_program(const struct sector *sector, size_t offset, uint32_t sequence,
		       const uint8_t *data, size_t length);
int m35_sector_arm(const struct sector *sector, size_t offset, uint32_t sequence,
		   const uint8_t *data, size_t length);

/* rotate.c */
int m35_rotate_append(struct sector *sector, const uint8_t *data, size_t length);
int m35_rotate_arm(struct sector *sector, const uint8_t *data, size_t length);

#endif
