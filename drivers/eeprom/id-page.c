// SPDX-License-Identifier: GPL-2.0-only
/* The M95640-D's identification page, as MTD user OTP. */

#include "m95.h"

#define M95_ID_PAGE_SIZE	32

/* With this address bit, the ID page commands read and set its lock. */
#define M95_ADDR_ID_LOCK	BIT(10)
#define M95_ID_LOCKED		BIT(0)
#define M95_ID_DO_LOCK		BIT(1)

static const struct m95_area m95_id_page = { M95_OP_READ_ID_PAGE, M95_OP_WRITE_ID_PAGE };

/* Returns 1 if the page is locked, 0 if not, or an error. */
static int m95_id_is_locked(struct m95 *m95)
{
	int ret = m95_fetch(m95, M95_OP_READ_ID_PAGE, M95_ADDR_ID_LOCK, 1);

	return ret < 0 ? ret : m95->buf[0] & M95_ID_LOCKED;
}

/* The core passes any offset on, and a stray A10 would lock the page for ever. */
static u32 m95_id_clip(loff_t ofs, size_t len)
{
	if (ofs < 0 || ofs >= M95_ID_PAGE_SIZE)
		return 0;
	return min_t(size_t, len, M95_ID_PAGE_SIZE - ofs);
}

static int m95_otp_info(struct mtd_info *mtd, size_t len, size_t *retlen, struct otp_info *info)
{
	struct m95 *m95 = mtd_to_m95(mtd);
	int ret;

	if (len < sizeof(*info))
		return -ENOSPC;

	ret = m95_begin(m95);
	if (ret)
		return ret;
	ret = m95_id_is_locked(m95);
	m95_end(m95);
	if (ret < 0)
		return ret;

	*info = (struct otp_info){ .length = M95_ID_PAGE_SIZE, .locked = ret };
	*retlen = sizeof(*info);
	return 0;
}

static int m95_otp_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	u32 n = m95_id_clip(from, len);
	int ret = n ? m95_read(mtd_to_m95(mtd), &m95_id_page, from, buf, n) : 0;

	if (!ret)
		*retlen = n;
	return ret;
}

static int m95_otp_write(struct mtd_info *mtd, loff_t to, size_t len, size_t *retlen,
			 const u8 *buf)
{
	struct m95 *m95 = mtd_to_m95(mtd);
	u32 n = m95_id_clip(to, len);
	int ret;

	if (m95->read_only)
		return -EROFS;
	if (!n)
		return 0;

	ret = m95_begin(m95);
	if (ret)
		return ret;
	ret = m95_id_is_locked(m95);
	if (!ret)
		ret = m95_store(m95, &m95_id_page, to, buf, n, retlen);
	m95_end(m95);
	return ret > 0 ? -EROFS : ret;
}

static int m95_id_lock(struct m95 *m95)
{
	const u8 request = M95_ID_DO_LOCK;
	int ret = m95_id_is_locked(m95);

	if (!ret) {
		if ((m95->status & M95_SR_BP) == M95_SR_BP)
			return -EROFS;
		ret = m95_cycle(m95, M95_OP_WRITE_ID_PAGE, M95_ADDR_ID_LOCK, &request, 1);
		/* The datasheet does not promise that this clears WEL: the lock bit decides. */
		if (ret >= 0 || ret == -EIO)
			ret = m95_ready(m95) ?: m95_id_is_locked(m95) ?: -EIO;
	}
	return ret < 0 ? ret : m95_check_alive(m95);
}

static int m95_otp_lock(struct mtd_info *mtd, loff_t from, size_t len)
{
	struct m95 *m95 = mtd_to_m95(mtd);
	int ret;

	if (from || len != M95_ID_PAGE_SIZE)
		return -EINVAL;
	if (m95->read_only)
		return -EROFS;

	ret = m95_begin(m95);
	if (ret)
		return ret;
	ret = m95_id_lock(m95);
	m95_end(m95);
	return ret;
}

void m95_add_otp_ops(struct mtd_info *mtd)
{
	mtd->_get_user_prot_info = m95_otp_info;
	mtd->_read_user_prot_reg = m95_otp_read;
	mtd->_write_user_prot_reg = m95_otp_write;
	mtd->_lock_user_prot_reg = m95_otp_lock;
}
