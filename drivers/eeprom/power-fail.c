// SPDX-License-Identifier: GPL-2.0-only
/*
 * The armed record, stored when the supply begins to fail.
 *
 * A request holds the chip's lock until it is done, which can take 80 ms. So
 * the interrupt only raises a flag, and whoever holds the lock stores the
 * record before its own next command. The interrupt's thread makes sure that
 * somebody does hold it, at real-time priority.
 */

#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/string.h>

#include "event.h"

static void m35_set_state(struct m35_event *event, u32 state, int error)
{
	event->error = error;
	WRITE_ONCE(event->state, state);
	wake_up_all(&event->wait);
}

/*
 * Store the record if the line has fired. Needs the lock and an idle chip, and
 * uses @m95->buf. An error means that the chip is no longer fit for the
 * caller's own command.
 */
int m35_attend(struct m95 *m95)
{
	struct m35_event *event = m95->event;
	int ret;

	if (!event || event->storing || !atomic_xchg(&event->edge, 0) ||
	    event->state != M35_EVENT_ARMED)
		return 0;

	event->storing = true;
	ret = m35_program_erased(event, event->offset, event->record, event->length);
	event->storing = false;

	m35_set_state(event, ret ? M35_EVENT_FAILED : M35_EVENT_STORED, ret);
	if (!ret)
		return 0;
	dev_err(m95->dev, "the power-fail record is not confirmed: %pe\n", ERR_PTR(ret));
	return m95_ready(m95);
}

static irqreturn_t m35_power_fail_irq(int irq, void *data)
{
	struct m35_event *event = data;

	atomic_set(&event->edge, 1);
	return IRQ_WAKE_THREAD;
}

static irqreturn_t m35_power_fail_thread(int irq, void *data)
{
	struct m35_event *event = data;
	struct m95 *m95 = event->m95;
	int ret;

	/* Behind a GPIO expander, the handler above does not run. */
	if (gpiod_cansleep(event->power_fail))
		atomic_set(&event->edge, 1);

	rt_mutex_lock(&m95->lock);
	/* While the system is suspended, the flag waits for the resume. */
	if (!m95->blocked && event->state == M35_EVENT_ARMED) {
		ret = m95_ready(m95);
		if (ret)
			m35_set_state(event, M35_EVENT_FAILED, ret);
	}
	if (!m95->blocked)
		m35_attend(m95);
	rt_mutex_unlock(&m95->lock);
	return IRQ_HANDLED;
}

/* A stored record stays reserved, so that work which was queued cannot undo it. */
int m35_check_unreserved(const struct m35_event *event, u32 ofs, u32 len)
{
	u32 start = round_down(event->offset, M35_WORD_SIZE);
	u32 end = round_up(event->offset + event->length, M35_WORD_SIZE);

	return len && ofs < end && start < ofs + len ? -EBUSY : 0;
}

/* The record that is to be replaced may be stored while its place is being read. */
static int m35_check_free(struct m35_event *event, u32 ofs, u32 len)
{
	u32 state;
	int ret;

	do {
		state = event->state;
		ret = m35_check_erased(event, ofs, len);
	} while (!ret && state != event->state);
	return ret;
}

/* Returns the state before, or an error. */
int m35_arm(struct m35_event *event, u32 ofs, const u8 *data, u32 len, u64 tag)
{
	struct m95 *m95 = event->m95;
	int ret;

	if (!event->power_fail)
		return -EOPNOTSUPP;
	/* One page is one cycle. */
	if (!len || len > M35_PAGE_SIZE - ofs % M35_PAGE_SIZE)
		return -EINVAL;

	ret = m35_begin(event);
	if (ret)
		return ret;

	ret = m35_check_range(event, ofs, len) ?: m35_check_free(event, ofs, len) ?:
	      m95_check_alive(m95);
	if (!ret) {
		ret = event->state;
		memcpy(event->record, data, len);
		event->offset = ofs;
		event->length = len;
		event->tag = tag;
		m35_set_state(event, M35_EVENT_ARMED, 0);

		/* No further edge will come from a line that is active already. */
		if (gpiod_get_value_cansleep(event->power_fail) > 0)
			atomic_set(&event->edge, 1);
		m35_attend(m95);
	}
	m35_end(event);
	return ret;
}

/* Returns the state before, or an error. It works even if the chip is dead. */
int m35_disarm(struct m35_event *event)
{
	struct m95 *m95 = event->m95;
	int ret;

	rt_mutex_lock(&m95->lock);
	ret = m95->blocked;
	if (!ret) {
		/* An edge that came first wins. */
		if (atomic_read(&event->edge) && !m95_ready(m95))
			m35_attend(m95);
		ret = event->state;
		event->offset = 0;
		event->length = 0;
		event->tag = 0;
		m35_set_state(event, M35_EVENT_DISARMED, 0);
	}
	rt_mutex_unlock(&m95->lock);
	return ret;
}

int m35_power_fail_init(struct m35_event *event)
{
	struct device *dev = event->m95->dev;
	struct gpio_desc *line;
	int irq, ret;

	line = devm_gpiod_get_optional(dev, "power-fail", GPIOD_IN);
	if (IS_ERR(line))
		return dev_err_probe(dev, PTR_ERR(line), "cannot get power-fail-gpios\n");
	if (!line)
		return 0;

	event->power_fail = line;
	irq = gpiod_to_irq(line);
	ret = irq < 0 ? irq :
	      devm_request_threaded_irq(dev, irq, m35_power_fail_irq, m35_power_fail_thread,
					gpiod_is_active_low(line) ? IRQF_TRIGGER_FALLING :
								    IRQF_TRIGGER_RISING,
					dev_name(dev), event);
	return ret ? dev_err_probe(dev, ret, "power-fail-gpios gives no interrupt\n") : 0;
}
