// SPDX-License-Identifier: GPL-2.0-only
/*
 * A write or erase of the array, as nvmem and MTD ask for it.
 *
 * Programs often read the whole chip, change a few bytes and write it all back.
 * That has to work on a chip with a protected range too. So a write may cover
 * protected bytes if it leaves them as they are, and it then goes around them.
 *
 * As under at25, the node's "read-only" is not checked here. MTD and nvmem refuse
 * such writes themselves, and nvmem's force_ro file lets root allow them again.
 */

#include "m95.h"

/* Is the byte at @ofs protected? @len is cut down to bytes that are like it. */
static bool m95_protected_run(struct m95 *m95, u32 ofs, u32 *len)
{
	const struct m95_part_ops *ops = m95->part->ops;

	if (range_set_run(&m95->read_only_bytes, ofs, len))
		return true;
	return ops->locked_run && ops->locked_run(m95, ofs, len);
}

/* Returns -EROFS if the request would change a protected byte. An erase never passes. */
static int m95_check_protected(struct m95 *m95, u32 ofs, const u8 *data, u32 len)
{
	u32 at, n;
	int ret;

	for (at = 0; at < len; at += n) {
		n = len - at;
		if (!m95_protected_run(m95, ofs + at, &n))
			continue;
		if (!data)
			return -EROFS;

		ret = m95_compare(m95, m95->part->array, ofs + at, data + at, n);
		if (ret < 0)
			return ret;
		if (ret)
			return -EROFS;
	}
	return 0;
}

static int m95_store_unprotected(struct m95 *m95, u32 ofs, const u8 *data, u32 len, size_t *done)
{
	u32 at, n;
	int ret;

	for (at = 0; at < len; at += n) {
		n = len - at;
		if (m95_protected_run(m95, ofs + at, &n)) {
			*done += n;
			continue;
		}

		ret = m95_store(m95, m95->part->array, ofs + at, m95_data_at(data, at), n, done);
		if (ret)
			return ret;
	}
	return 0;
}

static int m95_write_checked(struct m95 *m95, u32 ofs, const u8 *data, u32 len, size_t *done)
{
	const struct m95_part_ops *ops = m95->part->ops;
	int ret;

	ret = m95_check_protected(m95, ofs, data, len);
	if (ret)
		return ret;

	if (ops->check_reserved) {
		ret = ops->check_reserved(m95, ofs, len);
		if (ret)
			return ret;
	}

	ret = m95_store_unprotected(m95, ofs, data, len, done);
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
