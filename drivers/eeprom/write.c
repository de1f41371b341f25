// SPDX-License-Identifier: GPL-2.0-only
/*
 * A write or erase of the array, as nvmem and MTD ask for it.
 *
 * Programs often read the whole chip, change a few bytes and write it all back.
 * That has to work on a chip with a protected range too. So a write may cover
 * protected bytes if it leaves them as they are, and it then goes around them.
 * The node's "read-only" is left to the two cores, since nvmem lets root lift it.
 */

#include "m95.h"

static bool m95_touches_protected(struct m95 *m95, u32 ofs, u32 len)
{
	const struct m95_part_ops *ops = m95->part->ops;

	if (ops->is_locked && ops->is_locked(m95, ofs, len))
		return true;
	return m95_touches_read_only(m95, ofs, len);
}

/* Returns how many of @len bytes are alike in being protected or not, and says which. */
static u32 m95_next_run(struct m95 *m95, u32 ofs, u32 len, bool *protected)
{
	u32 n = 1;

	*protected = false;
	if (!m95_touches_protected(m95, ofs, len))
		return len;

	*protected = m95_touches_protected(m95, ofs, 1);
	while (n < len && m95_touches_protected(m95, ofs + n, 1) == *protected)
		n++;
	return n;
}

/* Returns -EROFS if the request would change a protected byte. An erase never passes. */
static int m95_check_protected(struct m95 *m95, u32 ofs, const u8 *data, u32 len)
{
	bool protected;
	u32 at, n;
	int ret;

	for (at = 0; at < len; at += n) {
		n = m95_next_run(m95, ofs + at, len - at, &protected);
		if (!protected)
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
	bool protected;
	u32 at, n;
	int ret;

	for (at = 0; at < len; at += n) {
		n = m95_next_run(m95, ofs + at, len - at, &protected);
		if (protected) {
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
