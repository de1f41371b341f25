/* SPDX-License-Identifier: GPL-2.0-only */
/* What can be told from the bytes of a whole chip, without its sector's size. */
#ifndef IMAGE_H
#define IMAGE_H

#include "record.h"

/* Where the sector or the copy begins that has this record */
static inline size_t base_of(const struct m35log_record *record)
{
	return record->address - record->offset;
}

bool m35_image_next(const uint8_t *image, struct m35log_record *record);
size_t m35_image_live_size(const uint8_t *image);
int m35_image_find_border(const uint8_t *image, size_t offset);

#endif
