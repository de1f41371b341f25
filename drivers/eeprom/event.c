// SPDX-License-Identifier: GPL-2.0-only
/* What can be done with the event sector, and without harm to the data sector. */

#include <linux/bitfield.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "event.h"

static u32 m35_shown_size(const struct m35_event *event)
{
	return FIELD_GET(M35_SR_PAGES, event->m95->status) * M35_PAGE_SIZE;
}

/* Only this driver resizes the sector, so if it seems to have gone, W is low. */
static bool m35_is_protected(const struct m35_event *event)
{
	return event->size && !m35_shown_size(event);
}

void m35_end(struct m35_event *event)
{
	m95_assert_wp(event->m95);
	m95_end(event->m95);
}

/* Take the chip, with W high if it is ours to drive, and learn the sector's size. */
int m35_begin(struct m35_event *event)
{
	struct m95 *m95 = event->m95;
	int ret;

	ret = m95_begin(m95);
	if (ret)
		return ret;

	m95_release_wp(m95);
	ret = m95->wp ? m95_read_status(m95) : 0;
	if (!ret && !m35_shown_size(event))
		ret = m95_check_alive(m95);
	if (ret)
		m35_end(event);
	else
		event->size = m35_shown_size(event) ?: event->size;
	return ret;
}

/* Is the range in the event sector, and can that be changed? */
int m35_check_range(struct m35_event *event, u32 ofs, u32 len)
{
	if (!event->size || ofs > event->size || len > event->size - ofs)
		return -EINVAL;
	return m35_is_protected(event) ? -EROFS : 0;
}

static int m35_check_change(struct m35_event *event, u32 ofs, u32 len)
{
	return m35_check_range(event, ofs, len) ?: m95_check_writable(event->m95, ofs, len);
}

int m35_check_erased(struct m35_event *event, u32 ofs, u32 len)
{
	u32 start = round_down(ofs, M35_WORD_SIZE), end = round_up(ofs + len, M35_WORD_SIZE);
	int ret = m95_compare(event->m95, &m95_array, start, NULL, end - start);

	return ret > 0 ? m95_check_alive(event->m95) ?: -ENOTEMPTY : ret;
}

int m35_program_erased(struct m35_event *event, u32 ofs, const u8 *data, u32 len)
{
	struct m95 *m95 = event->m95;
	int ret;

	ret = m95_send(m95, M35_OP_PROGRAM, ofs, data, len) ?:
	      m95_verify(m95, &m95_array, ofs, data, len);

	/* A line stuck high has failed the status read; one stuck low can only fake zeros. */
	return ret || memchr_inv(data, 0, len) ? ret : m95_check_alive(m95);
}

/* Answers even if the chip does not: the outcome of a power failure still counts. */
int m35_info(struct m35_event *event, struct m35_event_info *info)
{
	struct m95 *m95 = event->m95;
	int ret = m35_begin(event);

	if (ret == -ENODEV || ret == -EBUSY)
		return ret;
	if (ret)
		rt_mutex_lock(&m95->lock);

	memset(info, 0, sizeof(*info));
	info->event_size = event->size;
	info->data_size = m95->part->size - event->size;
	info->page_size = M35_PAGE_SIZE;
	info->state = event->state;
	info->error = -event->error;
	info->armed_offset = event->offset;
	info->armed_length = event->length;
	info->armed_tag = event->tag;

	if (ret)
		info->flags = M35_EVENT_INFO_NO_ANSWER;
	else if (m35_is_protected(event))
		info->flags = M35_EVENT_INFO_PROTECTED;
	else if (!event->size && !m95->wp)
		info->flags = M35_EVENT_INFO_MAYBE_PROTECTED;
	if (m95->read_only)
		info->flags |= M35_EVENT_INFO_READ_ONLY;
	if (event->power_fail)
		info->flags |= M35_EVENT_INFO_CAN_ARM;

	if (ret)
		rt_mutex_unlock(&m95->lock);
	else
		m35_end(event);
	return 0;
}

/* Returns the count, which is short at the end of the sector. */
ssize_t m35_read(struct m35_event *event, loff_t ofs, u8 *buf, u32 len)
{
	int ret = m35_begin(event);

	if (ret)
		return ret;
	len = ofs < event->size ? min_t(u32, len, event->size - ofs) : 0;
	ret = m95_load(event->m95, &m95_array, ofs, buf, len);
	m35_end(event);
	return ret ?: (ssize_t)len;
}

static int m35_write_size(struct m35_event *event, u32 pages)
{
	u8 value = FIELD_PREP(M35_SR_PAGES, pages);
	struct m95 *m95 = event->m95;
	int ret;

	if (m95->read_only || m35_is_protected(event))
		return -EROFS;
	if (event->state != M35_EVENT_DISARMED)
		return -EBUSY;

	/* A size of 0 may be one that W hides; only trying to write it tells. */
	if (event->size == pages * M35_PAGE_SIZE && (pages || m95->wp))
		return 0;

	/* Whatever happens, what was last seen no longer counts. */
	event->size = 0;
	ret = m95_cycle(m95, M95_OP_WRSR, M95_NO_ADDR, &value, 1);
	if (ret >= 0)
		ret = m95_check_alive(m95);
	if (ret)
		return ret;

	event->size = m35_shown_size(event);
	return m95->status == value ? 0 : -EIO;
}

int m35_resize(struct m35_event *event, u32 pages)
{
	int ret;

	if (pages > M35_MAX_EVENT_PAGES)
		return -EINVAL;

	ret = m35_begin(event);
	if (ret)
		return ret;
	ret = m35_write_size(event, pages);
	m35_end(event);
	return ret;
}

int m35_program(struct m35_event *event, u32 ofs, const u8 *data, u32 len)
{
	int ret = m35_begin(event);

	if (ret)
		return ret;
	ret = m35_check_change(event, ofs, len);
	if (!ret && len)
		ret = m35_check_erased(event, ofs, len) ?:
		      m35_program_erased(event, ofs, data, len);
	m35_end(event);
	return ret;
}

/* Never skipped: ECC can make a word read as erased that a cut has left half programmed. */
static int m35_wipe(struct m35_event *event, u8 opcode, u32 ofs, u32 len)
{
	struct m95 *m95 = event->m95;

	return m95_cycle(m95, opcode, ofs, NULL, 0) ?:
	       m95_verify(m95, &m95_array, ofs, NULL, len) ?: m95_check_alive(m95);
}

int m35_erase_page(struct m35_event *event, u32 page)
{
	u32 ofs = min_t(u32, page, M35_MAX_EVENT_PAGES) * M35_PAGE_SIZE;
	int ret = m35_begin(event);

	if (ret)
		return ret;
	ret = m35_check_change(event, ofs, M35_PAGE_SIZE) ?:
	      m35_wipe(event, M35_OP_PAGE_ERASE, ofs, M35_PAGE_SIZE);
	m35_end(event);
	return ret;
}

/* m95_cycle() makes sure that the chip still has an event sector at address 0. */
static int m35_wipe_sector(struct m35_event *event)
{
	return m35_wipe(event, M35_OP_SECTOR_ERASE, 0, event->size);
}

int m35_erase_sector(struct m35_event *event)
{
	int ret = m35_begin(event);

	if (ret)
		return ret;
	ret = m35_check_change(event, 0, event->size) ?: m35_wipe_sector(event);
	m35_end(event);
	return ret;
}

static int m35_copy_out(struct m35_event *event, u32 ofs)
{
	struct m95 *m95 = event->m95;
	u32 size = event->size;
	u8 *copy;
	int ret;

	if ((u64)ofs + size > m95->part->size - size)
		return -EINVAL;

	copy = kmalloc(size, GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	ret = m95_load(m95, &m95_array, 0, copy, size);
	/* A second commit must not put a blank sector over the first one's copy. */
	if (!ret && !memchr_inv(copy, 0xff, size))
		ret = m95_check_alive(m95) ?: -ENODATA;
	/* The original is read twice: one bad read must not cost the only good copy. */
	if (!ret)
		ret = m95_store(m95, &m95_array, size + ofs, copy, size, NULL) ?:
		      m95_verify(m95, &m95_array, 0, copy, size);
	kfree(copy);
	return ret;
}

int m35_commit(struct m35_event *event, u32 ofs)
{
	int ret = m35_begin(event);

	if (ret)
		return ret;
	ret = m35_check_change(event, 0, event->size) ?: m35_copy_out(event, ofs) ?:
	      m35_wipe_sector(event);
	m35_end(event);
	return ret;
}
