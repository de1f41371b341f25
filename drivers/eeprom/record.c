// SPDX-License-Identifier: GPL-2.0-only
/*
 * The armed record, which is stored when the supply begins to fail.
 *
 * It is stored while a request may be waiting in the page loop. So it goes to
 * the chip layer directly, and it needs no memory that it does not already have.
 */

#include <linux/string.h>

#include "event.h"

/* One more than a single passing fault needs */
#define M35_RECORD_TRIES	3

/**
 * struct m35_progress - how far the record has got
 * @sent: so many of its bytes have been programmed, and must never be again
 * @in_doubt: a command for the next ones has failed, but may have taken effect
 */
struct m35_progress {
	u32 sent;
	bool in_doubt;
};

static void m35_set_state(struct m35_event *event, u32 state, int error)
{
	struct m95 *m95 = event->m95;

	/* No other cycle may use up the time that the record will need. */
	m95->supply.reserved_us = 0;
	if (state == M35_EVENT_ARMED)
		m95->supply.reserved_us = m95_time_needed_us(m95, &m35_program_cycle,
							     event->offset, event->length);

	event->error = error;
	WRITE_ONCE(event->state, state);
	wake_up_all(&m95->poll_wait);
}

/*
 * Ask the cells how far a failed command got. A message that breaks off has
 * programmed its first words, so the record goes on at the first word that
 * still lacks its data. A word that is to stay FFh is passed over, because
 * nothing can tell whether it has been programmed.
 */
static int m35_resolve_doubt(struct m35_event *event, struct m35_progress *progress)
{
	u8 cells[M35_PAGE_SIZE];
	u32 at, n;
	int ret;

	at = progress->sent;
	ret = m95_read_cells(event->m95, &m35_array, event->offset + at, cells + at,
			     event->length - at);
	if (ret)
		return ret;

	for (; at < event->length; at += n) {
		n = min(event->length - at, M95_WORD_SIZE - (event->offset + at) % M95_WORD_SIZE);
		if (!memchr_inv(cells + at, 0xff, n) && memchr_inv(event->record + at, 0xff, n))
			break;
	}
	if (memchr_inv(cells + at, 0xff, event->length - at))
		return -EIO;

	progress->sent = at;
	progress->in_doubt = false;
	return 0;
}

/* That takes one cycle, unless the controller cannot send the record in one message. */
static int m35_send_record(struct m35_event *event, struct m35_progress *progress)
{
	struct m95 *m95 = event->m95;
	int n, ret;

	while (progress->sent < event->length) {
		u32 addr = event->offset + progress->sent;

		n = m95_fit_cycle(m95, &m35_program_cycle, addr, event->length - progress->sent);
		if (n < 0)
			return n;

		ret = m95_run_cycle(m95, &m35_program_cycle, addr, event->record + progress->sent,
				    n);
		if (ret) {
			progress->in_doubt = true;
			return ret;
		}
		progress->sent += n;
	}
	return 0;
}

static int m35_verify_record(struct m35_event *event)
{
	u8 cells[M35_PAGE_SIZE];
	int ret;
	u32 i;

	ret = m95_read_cells(event->m95, &m35_array, event->offset, cells, event->length);
	if (ret)
		return ret;

	for (i = 0; i < event->length; i++)
		if (cells[i] != event->record[i])
			return m95_verify_failed(event->m95, event->offset + i);
	return m35_confirm_program(event, event->record, event->length);
}

static int m35_try_record(struct m35_event *event, struct m35_progress *progress)
{
	int ret;

	ret = m95_ready(event->m95);
	if (ret)
		return ret;

	if (progress->in_doubt) {
		ret = m35_resolve_doubt(event, progress);
		if (ret)
			return ret;
	}

	ret = m35_send_record(event, progress);
	if (ret)
		return ret;

	return m35_verify_record(event);
}

/* Store the record, if one is armed. The caller holds @m95->lock. */
void m35_store_record(struct m95 *m95)
{
	struct m35_event *event = m95->priv;
	struct m35_progress progress = {};
	unsigned int tries = 0;
	int ret;

	if (!event || event->state != M35_EVENT_ARMED)
		return;

	/* Another try cannot raise the W pin, or wake a chip that is stuck. */
	do
		ret = m35_try_record(event, &progress);
	while (ret && ret != -EROFS && ret != -ETIMEDOUT && ++tries < M35_RECORD_TRIES);

	if (!ret) {
		m35_set_state(event, M35_EVENT_STORED, 0);
		return;
	}
	m35_set_state(event, M35_EVENT_FAILED, ret);
	dev_err(m95->dev, "the power-fail record is not confirmed: %pe\n", ERR_PTR(ret));
}

static int m35_check_place(struct m35_event *event, u32 ofs, u32 len)
{
	u32 state;
	int ret;

	ret = m35_check_range(event, ofs, len);
	if (ret)
		return ret;

	/* The record that is to be replaced may be stored while we read. Then read again. */
	do {
		state = event->state;
		ret = m35_check_erased(event, ofs, len);
		if (ret)
			return ret;
	} while (state != event->state);

	return m95_check_alive(event->m95);
}

static int m35_replace_record(struct m35_event *event, u32 ofs, const u8 *data, u32 len, u64 tag)
{
	struct m95 *m95 = event->m95;
	u32 old_state;
	int ret;

	ret = m35_check_place(event, ofs, len);
	if (ret)
		return ret;

	old_state = event->state;
	memcpy(event->record, data, len);
	event->offset = ofs;
	event->length = len;
	event->tag = tag;
	m35_set_state(event, M35_EVENT_ARMED, 0);

	/* No further edge will come from a line that is active already. */
	if (m95_supply_is_failing(&m95->supply) > 0)
		m35_store_record(m95);
	return old_state;
}

/* Returns the state before, or an error. */
int m35_arm(struct m35_event *event, u32 ofs, const u8 *data, u32 len, u64 tag)
{
	int ret;

	if (!event->m95->supply.line)
		return -EOPNOTSUPP;
	/* A record stays within one page, so that one cycle stores it. */
	if (!len || len > M35_PAGE_SIZE - ofs % M35_PAGE_SIZE)
		return -EINVAL;

	ret = m35_begin(event);
	if (ret)
		return ret;

	ret = m35_replace_record(event, ofs, data, len, tag);
	m35_end(event);
	return ret;
}

static int m35_withdraw_record(struct m35_event *event)
{
	struct m95 *m95 = event->m95;
	u32 old_state;

	if (m95->blocked)
		return m95->blocked;

	/* If the line fired before this call, the record is stored all the same. */
	if (m95_supply_edge_pending(&m95->supply))
		m35_store_record(m95);

	old_state = event->state;
	event->offset = 0;
	event->length = 0;
	event->tag = 0;
	m35_set_state(event, M35_EVENT_DISARMED, 0);
	return old_state;
}

/* Returns the state before, or an error. It works even if the chip is dead. */
int m35_disarm(struct m35_event *event)
{
	int ret;

	m95_lock(event->m95);
	ret = m35_withdraw_record(event);
	m95_unlock(event->m95);
	return ret;
}
