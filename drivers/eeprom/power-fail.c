// SPDX-License-Identifier: GPL-2.0-only
/*
 * The interrupt of the power-fail line.
 *
 * The handler only notes the edge. Its thread, which runs at real-time priority,
 * then takes the chip and lets the part do what it must before the supply is
 * gone. A request that has the chip hands it over in m95_give_way().
 */

#include <linux/interrupt.h>
#include <linux/property.h>

#include "m95.h"

/* Do what an edge of the line calls for. The caller holds @m95->lock. */
void m95_see_to_edge(struct m95 *m95)
{
	if (!m95_supply_edge_pending(&m95->supply))
		return;

	if (m95->part->ops->power_fail)
		m95->part->ops->power_fail(m95);
	m95_supply_finish_edge(&m95->supply);
	m95->supply.edges++;
	wake_up_all(&m95->poll_wait);
}

static irqreturn_t m95_power_fail_irq(int irq, void *data)
{
	struct m95 *m95 = data;

	m95_supply_note_edge(&m95->supply);
	return IRQ_WAKE_THREAD;
}

static irqreturn_t m95_power_fail_thread(int irq, void *data)
{
	struct m95 *m95 = data;

	/* Behind a GPIO expander, the handler above does not run. */
	if (gpiod_cansleep(m95->supply.line) && !m95_supply_edge_pending(&m95->supply))
		m95_supply_note_edge(&m95->supply);

	/* While the system is suspended, the edge waits for the resume. */
	rt_mutex_lock(&m95->lock);
	if (!gate_is_shut(&m95->base.gate))
		m95_see_to_edge(m95);
	rt_mutex_unlock(&m95->lock);
	return IRQ_HANDLED;
}

static int m95_request_edge(struct m95 *m95, struct gpio_desc *line)
{
	unsigned long edge = gpiod_is_active_low(line) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	int irq = gpiod_to_irq(line);

	if (irq < 0)
		return irq;
	return devm_request_threaded_irq(m95->dev, irq, m95_power_fail_irq, m95_power_fail_thread,
					 edge, dev_name(m95->dev), m95);
}

/* Watch the node's power-fail line, if it has one, until the driver is unbound. */
int m95_power_fail_init(struct m95 *m95)
{
	struct device *dev = m95->dev;
	struct gpio_desc *line;
	int ret;

	line = devm_gpiod_get_optional(dev, "power-fail", GPIOD_IN);
	if (IS_ERR(line))
		return dev_err_probe(dev, PTR_ERR(line), "cannot get power-fail-gpios\n");
	if (!line)
		return 0;

	m95->supply.line = line;
	device_property_read_u32(dev, "st,hold-up-us", &m95->supply.hold_up_us);
	ret = m95_request_edge(m95, line);
	if (ret)
		return dev_err_probe(dev, ret, "power-fail-gpios gives no interrupt\n");

	ret = m95_supply_is_failing(&m95->supply);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot read power-fail-gpios\n");
	if (ret) {
		m95_supply_forget_deadline(&m95->supply);
		dev_warn(dev,
			 "power-fail-gpios is active already, so writes will fail; check its polarity\n");
	}
	return 0;
}
