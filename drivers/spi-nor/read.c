// SPDX-License-Identifier: GPL-2.0-only
/* Reading, also in the middle of an erase. */

#include <linux/dma-mapping.h>
#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/string.h>

#include "le25s161.h"

/* Other users of the chip get their turn after about this many bytes. */
#define LE25_READ_TURN		SZ_64K

/*
 * How much of @buf the controller is to fill directly. That pays only for a long
 * read, and is safe only for whole cache lines of memory that is fit for DMA.
 */
static u32 le25_dma_len(const void *buf, u32 len)
{
	unsigned int align = dma_get_cache_alignment();

	if (len <= LE25_BUF_SIZE || !virt_addr_valid(buf) || object_is_on_stack(buf) ||
	    !IS_ALIGNED((unsigned long)buf, align))
		return 0;
	return round_down(len, align);
}

/* How much to read through our own buffer. It ends on a cache line, so that DMA can take over. */
static u32 le25_bounce_len(const void *buf, u32 len)
{
	if (len <= LE25_BUF_SIZE)
		return len;
	return LE25_BUF_SIZE - (unsigned long)buf % dma_get_cache_alignment();
}

static int le25_read_array(struct le25 *flash, u32 from, u32 len, u8 *buf)
{
	bool in_turns = le25_needs_turns(flash, len);

	while (len) {
		u32 direct = le25_dma_len(buf, len);
		ssize_t n;

		if (direct)
			n = le25_read_turn(flash, from, direct, buf, in_turns);
		else
			n = le25_read_turn(flash, from, le25_bounce_len(buf, len), flash->read_buf,
					   in_turns);
		if (n < 0)
			return n;

		if (!direct)
			memcpy(buf, flash->read_buf, n);
		from += n;
		buf += n;
		len -= n;
	}
	return 0;
}

/* How many of @len bytes at the start of @found are as @expected, or FFh if that is NULL. */
static u32 le25_count_right(const u8 *found, const u8 *expected, u32 len)
{
	u32 right = 0;

	/*
	 * Usually all is right, and memcmp() and memchr_inv() see that much faster than
	 * the loop.
	 */
	if (expected ? !memcmp(found, expected, len) : !memchr_inv(found, 0xff, len))
		return len;

	while (right < len && found[right] == (expected ? expected[right] : 0xff))
		right++;
	return right;
}

/*
 * Compare the array with @expected, or with FFh if that is NULL. Returns how many
 * bytes are right before the first that is wrong, or an error.
 */
ssize_t le25_verify(struct le25 *flash, u32 from, u32 len, const u8 *expected)
{
	bool in_turns = le25_needs_turns(flash, len);
	u32 done, right;
	ssize_t n;

	for (done = 0; done < len; done += n) {
		n = le25_read_turn(flash, from + done, min_t(u32, len - done, LE25_BUF_SIZE),
				   flash->read_buf, in_turns);
		if (n < 0)
			return n;

		right = le25_count_right(flash->read_buf, expected ? expected + done : NULL, n);
		if (right < n) {
			dev_err_ratelimited(flash->nor.dev, "the byte at %#x reads back wrong\n",
					    from + done + right);
			return done + right;
		}
	}
	return len;
}

static int le25_poll_suspend(void *data)
{
	struct le25 *flash = data;
	int ret;

	ret = le25_read_status(flash);
	if (ret)
		return ret;
	return flash->status & SR_WIP;
}

/* Afterwards the erase is suspended, or has ended meanwhile. */
static int le25_suspend_erase(struct le25 *flash)
{
	struct cycle_wait wait = { .max_us = flash->part->suspend_us };
	int ret = le25_poll_suspend(flash);

	if (ret <= 0)
		return ret;

	ret = le25_command(flash, LE25_OP_SUSPEND);
	udelay(flash->part->suspend_us);
	if (ret)
		return ret;

	return cycle_wait(&wait, le25_poll_suspend, flash);
}

/* If this fails with the erase suspended, the eraser's next poll resumes it. */
static int le25_read_beside_erase(struct le25 *flash, u32 from, u32 len, u8 *buf)
{
	int ret;

	ret = le25_suspend_erase(flash);
	if (ret)
		return ret;

	ret = le25_read_array(flash, from, len, buf);
	if (ret)
		return ret;

	if (flash->status & LE25_SR_SUS)
		return le25_command(flash, LE25_OP_RESUME);
	return 0;
}

/* One suspend may last half a millisecond. This is how much can be read in that time. */
static u32 le25_suspended_turn(const struct le25 *flash)
{
	return max(le25_bytes_in(flash, 500, le25_read_lanes(flash)), 16U);
}

/*
 * Returns how much a reader may read before it lets others have the chip. That is
 * rounded up to whole turns on the bus, so that no time is lost on a short last
 * message.
 */
static u32 le25_reader_turn(const struct le25 *flash)
{
	return roundup(LE25_READ_TURN, flash->read_turn);
}

int le25_mtd_read(struct mtd_info *mtd, loff_t from, size_t len, size_t *retlen, u8 *buf)
{
	struct le25 *flash = mtd_to_le25(mtd);
	int ret;

	ret = le25_get(flash);
	if (ret)
		return ret;

	while (!ret && *retlen < len) {
		u32 at = from + *retlen, n = len - *retlen;

		if (erase_share_enter(&flash->share, at, n)) {
			n = min(n, le25_suspended_turn(flash));
			ret = le25_read_beside_erase(flash, at, n, buf + *retlen);
		} else {
			n = min(n, le25_reader_turn(flash));
			ret = le25_ready(flash);
			if (!ret)
				ret = le25_read_array(flash, at, n, buf + *retlen);
		}
		erase_share_leave(&flash->share);
		if (!ret)
			*retlen += n;
	}

	le25_put(flash);
	return ret;
}
