// SPDX-License-Identifier: GPL-2.0-only
/* A write or erase of the array, as nvmem and MTD ask for it. */

#include "m95.h"

static int m95_write_checked(struct m95 *m95, u32 ofs, const u8 *data, u32 len, size_t *done)
{
	const struct m95_part_ops *ops = m95->part->ops;
	int ret;

	if (m95->read_only)
		return -EROFS;
	if (ops->is_locked && ops->is_locked(m95, ofs, len))
		return -EROFS;
	if (ops->check_reserved) {
		ret = ops->check_reserved(m95, ofs, len);
		if (ret)
			return ret;
	}

	ret = m95_store(m95, m95->part->array, ofs, data, len, done);
	return m95_confirm(m95, ret, done);
}

/*
 * Write @data, or erase if that is NULL. After a failure too, @done says how
 * many bytes from @ofs on are known to be on the chip.
 */
int m95_write(struct m95 *m95, u32 ofs, const u8 *data, u32 len, size_t *done)
{
	int ret;

	*done = 0;
	ret = m95_begin(m95);
	if (ret)
		return ret;

	ret = m95_write_checked(m95, ofs, data, len, done);
	m95_unlock(m95);
	return ret;
}
