// SPDX-License-Identifier: GPL-2.0-only
/*
 * The page loop. Throughout, NULL in place of data stands for FFh, so that
 * erasing is writing.
 */

#include <linux/string.h>

#include "event.h"

/* Up to here, one read is quicker than two of a byte each. */
#define M95_SHORT_READ	32

const struct m95_area m95_array = { M95_OP_READ, M95_OP_WRITE };

/* The bytes of a range that differ from what is wanted; none if first == end. */
struct m95_span {
	u32 first;
	u32 end;
};

static const u8 *m95_skip(const u8 *data, u32 n)
{
	return data ? data + n : NULL;
}

static int m95_fetch_area(struct m95 *m95, const struct m95_area *area, u32 ofs, u32 len)
{
	return m35_attend(m95) ?: m95_fetch(m95, area->read_opcode, ofs, len);
}

int m95_load(struct m95 *m95, const struct m95_area *area, u32 ofs, u8 *buf, u32 len)
{
	u32 done;
	int n;

	for (done = 0; done < len; done += n) {
		n = m95_fetch_area(m95, area, ofs + done, len - done);
		if (n < 0)
			return n;
		memcpy(buf + done, m95->buf, n);
	}
	return 0;
}

static int m95_find_change(struct m95 *m95, const struct m95_area *area, u32 ofs,
			   const u8 *data, u32 len, struct m95_span *span)
{
	u32 done;
	int i, n;

	*span = (struct m95_span){};
	for (done = 0; done < len; done += n) {
		n = m95_fetch_area(m95, area, ofs + done, len - done);
		if (n < 0)
			return n;

		for (i = 0; i < n; i++) {
			if (m95->buf[i] == (data ? data[done + i] : 0xff))
				continue;
			if (!span->end)
				span->first = done + i;
			span->end = done + i + 1;
		}
	}
	return 0;
}

/* Returns 1 if the chip differs from @data, 0 if not, or an error. */
int m95_compare(struct m95 *m95, const struct m95_area *area, u32 ofs, const u8 *data, u32 len)
{
	struct m95_span span;

	return m95_find_change(m95, area, ofs, data, len, &span) ?: !!span.end;
}

int m95_verify(struct m95 *m95, const struct m95_area *area, u32 ofs, const u8 *data, u32 len)
{
	struct m95_span span;
	int ret;

	ret = m95_find_change(m95, area, ofs, data, len, &span);
	if (ret || !span.end)
		return ret;

	m95->count.verify_failures++;
	dev_err_ratelimited(m95->dev, "the byte at %#x reads back wrong\n", ofs + span.first);
	/* A RESET pulse would have hidden a cycle that is still running. */
	if (m95->part->has_event_sector)
		m95->doubt_until = ktime_add_us(ktime_get(), M95_CYCLE_US);
	return -EIO;
}

/* Put @data on the chip with @opcode, in as few cycles as pages and controller allow. */
int m95_send(struct m95 *m95, u8 opcode, u32 ofs, const u8 *data, u32 len)
{
	u32 done, page = m95->part->page_size;
	int n;

	for (done = 0; done < len; done += n) {
		n = m95_cycle(m95, opcode, ofs + done, m95_skip(data, done),
			      min(len - done, page - (ofs + done) % page));
		if (n < 0)
			return n;
	}
	return 0;
}

/* If both ends differ, so does the span, and the middle of a long page need not be read. */
static int m95_plan_page(struct m95 *m95, const struct m95_area *area, u32 ofs,
			 const u8 *data, u32 len, struct m95_span *span)
{
	int ret = 0;

	*span = (struct m95_span){ 0, len };
	if (!READ_ONCE(m95->skip_unchanged))
		return 0;

	if (len > M95_SHORT_READ)
		ret = m95_compare(m95, area, ofs, data, 1);
	if (ret > 0)
		ret = m95_compare(m95, area, ofs + len - 1, m95_skip(data, len - 1), 1);
	return ret ? min(ret, 0) : m95_find_change(m95, area, ofs, data, len, span);
}

static int m95_store_page(struct m95 *m95, const struct m95_area *area, u32 ofs,
			  const u8 *data, u32 len)
{
	struct m95_span span;
	int ret;

	ret = m95_plan_page(m95, area, ofs, data, len, &span);
	if (ret)
		return ret;
	if (!span.end) {
		m95->count.pages_skipped++;
		return 0;
	}

	if (!data && len == m95->part->page_size && m95->part->has_event_sector)
		ret = m95_cycle(m95, M35_OP_PAGE_ERASE, ofs, NULL, 0);
	else
		ret = m95_send(m95, area->write_opcode, ofs + span.first,
			       m95_skip(data, span.first), span.end - span.first);
	return ret ?: m95_verify(m95, area, ofs, data, len);
}

/* Write and verify. @done, which may be NULL, gets the count that is known to be stored. */
int m95_store(struct m95 *m95, const struct m95_area *area, u32 ofs, const u8 *data, u32 len,
	      size_t *done)
{
	u32 n, stored, page = m95->part->page_size;
	int alive, ret = 0;

	for (stored = 0; stored < len; stored += n) {
		n = min(len - stored, page - (ofs + stored) % page);
		ret = m95_store_page(m95, area, ofs + stored, m95_skip(data, stored), n);
		if (ret)
			break;
	}

	/* After a timeout, waiting again would only double it. */
	if (!stored || ret == -ETIMEDOUT)
		return ret;

	alive = (ret ? m95_ready(m95) : 0) ?: m95_check_alive(m95);
	if (done && !alive)
		*done = stored;
	return ret ?: alive;
}

int m95_read(struct m95 *m95, const struct m95_area *area, u32 ofs, u8 *buf, u32 len)
{
	int ret;

	ret = m95_begin(m95);
	if (ret)
		return ret;
	ret = m95_load(m95, area, ofs, buf, len);
	m95_end(m95);
	return ret;
}

int m95_write(struct m95 *m95, u32 ofs, const u8 *data, u32 len, size_t *done)
{
	int ret;

	ret = m95_begin(m95);
	if (ret)
		return ret;
	ret = m95_check_writable(m95, ofs, len) ?: m95_store(m95, &m95_array, ofs, data, len, done);
	m95_end(m95);
	return ret;
}
