// SPDX-License-Identifier: GPL-2.0-only
/* The M95 family's block protection. */

#include <linux/bitfield.h>

#include "../common/protect.h"
#include "parts.h"

static const struct m95_cycle m95_status_cycle = {
	.opcode = M95_OP_WRSR,
	.protect_mask = M95_SR_SRWD,
	.protect_bits = M95_SR_SRWD,
};

/* The quarters of the array that each value of BP1:BP0 protects */
static const u8 m95_protected_quarters[] = { 0x0, 0x8, 0xc, 0xf };

static u32 m95_quarter(const struct m95 *m95)
{
	return m95->part->size / 4;
}

static unsigned int m95_level(const struct m95 *m95)
{
	return FIELD_GET(M95_SR_BP, m95->status);
}

bool m95_locked_run(struct m95 *m95, u32 ofs, u32 *len)
{
	u32 quarter = m95_quarter(m95);

	*len = min(*len, quarter - ofs % quarter);
	return m95_protected_quarters[m95_level(m95)] & BIT(ofs / quarter);
}

static int m95_write_status(struct wp_pin *wp, u8 value)
{
	struct m95 *m95 = container_of(wp, struct m95, wp);
	int ret;

	ret = m95_run_cycle(m95, &m95_status_cycle, M95_NO_ADDR, &value, 1);
	if (ret)
		return ret;
	return m95->status == value ? 0 : -EIO;
}

static int m95_write_level(struct m95 *m95, unsigned int level)
{
	u8 old = m95->status & (M95_SR_SRWD | M95_SR_BP);
	int ret;

	if (m95->read_only)
		return -EROFS;

	ret = wp_pin_protect(&m95->wp, old, FIELD_PREP(M95_SR_BP, level), level,
			     level >= m95_level(m95));
	if (ret)
		return ret;

	ret = m95_check_alive(m95);
	if (ret)
		return ret;
	return m95_level(m95) == level ? 0 : -EIO;
}

/* Returns BP1:BP0, or an error. */
int m95_get_protection(struct m95 *m95)
{
	int ret = m95_begin(m95);

	if (ret)
		return ret;
	ret = m95_level(m95);
	m95_unlock(m95);
	return ret;
}

int m95_set_protection(struct m95 *m95, unsigned int level)
{
	int ret = m95_begin(m95);

	if (ret)
		return ret;
	ret = m95_write_level(m95, level);
	m95_unlock(m95);
	return ret;
}

static int m95_write_quarters(struct m95 *m95, u32 quarters)
{
	unsigned int level;

	for (level = 0; level < ARRAY_SIZE(m95_protected_quarters); level++)
		if (m95_protected_quarters[level] == quarters)
			return m95_write_level(m95, level);
	return -EINVAL;
}

static int m95_change_lock(struct m95 *m95, u32 ofs, u32 len, bool lock)
{
	u32 quarters;
	int ret;

	ret = m95_begin(m95);
	if (ret)
		return ret;

	quarters = m95_protected_quarters[m95_level(m95)];
	ret = protect_change(&quarters, m95_quarter(m95), ofs, len, lock);
	if (!ret)
		ret = m95_write_quarters(m95, quarters);
	m95_unlock(m95);
	return ret;
}

static int m95_mtd_lock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return m95_change_lock(mtd_to_m95(mtd), ofs, len, true);
}

static int m95_mtd_unlock(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	return m95_change_lock(mtd_to_m95(mtd), ofs, len, false);
}

static int m95_mtd_is_locked(struct mtd_info *mtd, loff_t ofs, u64 len)
{
	struct m95 *m95 = mtd_to_m95(mtd);
	int level = m95_get_protection(m95);

	if (level < 0)
		return level;
	return !(protect_touched(m95_quarter(m95), ofs, len) & ~m95_protected_quarters[level]);
}

void m95_add_lock_ops(struct m95 *m95)
{
	struct mtd_info *mtd = &m95->base.mtd;

	m95->wp.write_status = m95_write_status;
	mtd->_lock = m95_mtd_lock;
	mtd->_unlock = m95_mtd_unlock;
	mtd->_is_locked = m95_mtd_is_locked;
}
