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

/*
 * Returns whether the byte at @ofs is read-only or locked. @len is shortened so that
 * the same answer holds for all @len bytes from @ofs on.
 */
static bool m95_protected_run(struct m95 *m95, u32 ofs, u32 *len)
{
	const struct m95_part_ops *ops = m95->part->ops;

	if (range_set_run(&m95->read_only_bytes, ofs, len))
		return true;
	return ops->locked_run && ops->locked_run(m95, ofs, len);
}

/* Returns -EROFS if these protected bytes would change. An erase of them is always refused. */
static int m95_check_unchanged(struct m95 *m95, u32 ofs, const u8 *data, u32 len)
{
	int ret;

	if (!data)
		return -EROFS;

	ret = m95_compare(m95, m95->part->array, ofs, data, len);
	return ret > 0 ? -EROFS : ret;
}

/*
 * Go through a request, page by page if it is long: check the protected bytes, and
 * store the others. With NULL for @done, it is a dry run that only checks. The real
 * run checks again, since another request may have locked something meanwhile.
 */
static int m95_walk(struct m95 *m95, u32 ofs, const u8 *data, u32 len, size_t *done)
{
	u32 at, n, page = m95->part->page_size;
	int ret;

	for (at = 0; at < len; at += n) {
		const u8 *piece = m95_data_at(data, at);
		u32 addr = ofs + at;
		bool protected;

		n = len - at;
		protected = m95_protected_run(m95, addr, &n);
		if (!protected && !done)
			continue;

		if (m95_is_long(len))
			n = min(n, page - addr % page);
		if (protected)
			ret = m95_check_unchanged(m95, addr, piece, n);
		else
			ret = m95_store(m95, m95->part->array, addr, piece, n, done);
		if (ret)
			return ret;
		if (protected && done)
			*done += n;

		if (at + n < len && (addr + n) % page == 0) {
			ret = m95_take_turns(m95, len);
			if (ret)
				return ret;
		}
	}
	return 0;
}

static int m95_write_checked(struct m95 *m95, u32 ofs, const u8 *data, u32 len, size_t *done)
{
	const struct m95_part_ops *ops = m95->part->ops;
	int ret;

	ret = m95_walk(m95, ofs, data, len, NULL);
	if (ret)
		return ret;

	/*
	 * This need not be checked again during the write. Only a long request lets
	 * others in, and the one part with reserved words, the M35B32, is too small for
	 * a long request.
	 */
	if (ops->check_reserved) {
		ret = ops->check_reserved(m95, ofs, len);
		if (ret)
			return ret;
	}

	ret = m95_walk(m95, ofs, data, len, done);
	return m95_confirm(m95, ret, *done);
}

/*
 * Write @data, or erase if that is NULL. After a failure, the first @done bytes take in
 * all that may have changed or was found spoilt, and the rest are untouched. Only after
 * -EAGAIN are those first bytes known to be stored.
 */
int m95_write(struct m95 *m95, u32 ofs, const u8 *data, u32 len, size_t *done)
{
	int ret;

	*done = 0;
	ret = m95_begin(m95);
	if (ret)
		return ret;

	ret = m95_write_checked(m95, ofs, data, len, done);
	m95_end(m95);
	return ret;
}
