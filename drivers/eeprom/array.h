/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The array layer reads, compares and writes ranges of any length. Throughout,
 * NULL in place of data stands for bytes of FFh, so that erasing is writing.
 */
#ifndef M95_ARRAY_H
#define M95_ARRAY_H

#include "chip.h"

/* array.c: these are steps of a request, and follow m95_begin(). */
int m95_load(struct m95 *m95, const struct m95_area *area, u32 ofs, u8 *buf, u32 len);
int m95_compare(struct m95 *m95, const struct m95_area *area, u32 ofs, const u8 *data, u32 len);
int m95_verify(struct m95 *m95, const struct m95_area *area, u32 ofs, const u8 *data, u32 len);
int m95_store(struct m95 *m95, const struct m95_area *area, u32 ofs, const u8 *data, u32 len,
	      size_t *done);
int m95_confirm(struct m95 *m95, int result, size_t *done);

/* read-only.c */
int m95_add_read_only(struct m95 *m95, u32 ofs, u32 len);
bool m95_touches_read_only(const struct m95 *m95, u32 ofs, u32 len);

/* array.c: this is a whole request. */
int m95_read(struct m95 *m95, const struct m95_area *area, u32 ofs, u8 *buf, u32 len);

static inline const u8 *m95_data_at(const u8 *data, u32 ofs)
{
	return data ? data + ofs : NULL;
}

#endif
