// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/interrupt.h>
#include <linux/ktime.h>
#include <linux/slab.h>

#include "line.h"

static LIST_HEAD(m95_lines);
static DEFINE_MUTEX(m95_lines_lock);

static void m95_line_fire(struct m95_line *line)
{
	atomic_inc(&line->edges);
	atomic_notifier_call_chain(&line->listeners, 0, NULL);
}

/* Behind a GPIO expander, this runs in the expander's thread. */
static irqreturn_t m95_line_irq(int irq, void *data)
{
	struct m95_line *line = data;

	atomic64_set(&line->edge_ns, ktime_get());
	m95_line_fire(line);
	return IRQ_HANDLED;
}

/*
 * Returns 1 if the line is active, 0 if it is not or there is none, or an error.
 *
 * Reading an expander clears its interrupt. So a look that is the first to find the line
 * active stands in for that. It leaves the time of an earlier edge, which is the safe side.
 */
int m95_line_look(struct m95_line *line)
{
	int edges, active;

	if (!line)
		return 0;

	edges = atomic_read(&line->edges);
	active = gpiod_get_value_cansleep(line->gpio);
	if (!active)
		WRITE_ONCE(line->quiet_at, edges);
	else if (active > 0 && !m95_line_has_fired(line))
		m95_line_fire(line);
	return active;
}

static int m95_line_request_irq(struct m95_line *line)
{
	unsigned long edge = gpiod_is_active_low(line->gpio) ? IRQF_TRIGGER_FALLING :
							       IRQF_TRIGGER_RISING;

	line->irq = gpiod_to_irq(line->gpio);
	if (line->irq < 0)
		return line->irq;
	return request_any_context_irq(line->irq, m95_line_irq, edge | IRQF_SHARED,
				       "m95 power-fail", line);
}

static struct m95_line *m95_line_create(struct device *dev, struct gpio_desc *gpio)
{
	struct m95_line *line = kzalloc(sizeof(*line), GFP_KERNEL);
	int ret;

	if (!line)
		return ERR_PTR(-ENOMEM);

	line->gpio = gpio;
	line->users = 1;
	/* A line that is active from the start has made no edge that we could count. */
	line->quiet_at = -1;
	ATOMIC_INIT_NOTIFIER_HEAD(&line->listeners);
	ret = m95_line_request_irq(line);
	if (ret < 0) {
		kfree(line);
		return ERR_PTR(dev_err_probe(dev, ret, "power-fail-gpios gives no interrupt\n"));
	}

	list_add(&line->node, &m95_lines);
	return line;
}

/*
 * gpiolib tells a second consumer which GPIO it means, but does not count it. The first
 * one to let go would take the GPIO from all, so the counting is done here.
 */
static struct m95_line *m95_line_get(struct device *dev)
{
	struct gpio_desc *gpio = gpiod_get_optional(dev, "power-fail", GPIOD_IN);
	struct m95_line *line;
	int ret;

	if (!gpio)
		return NULL;
	if (!IS_ERR(gpio)) {
		line = m95_line_create(dev, gpio);
		if (IS_ERR(line))
			gpiod_put(gpio);
		return line;
	}

	ret = PTR_ERR(gpio);
	if (ret == -EBUSY)
		gpio = gpiod_get(dev, "power-fail", GPIOD_IN | GPIOD_FLAGS_BIT_NONEXCLUSIVE);

	list_for_each_entry(line, &m95_lines, node) {
		if (line->gpio == gpio) {
			line->users++;
			return line;
		}
	}
	return ERR_PTR(dev_err_probe(dev, ret, "cannot get power-fail-gpios\n"));
}

static void m95_line_put(void *data)
{
	struct m95_line *line = data;

	mutex_lock(&m95_lines_lock);
	if (!--line->users) {
		list_del(&line->node);
		free_irq(line->irq, line);
		gpiod_put(line->gpio);
		kfree(line);
	}
	mutex_unlock(&m95_lines_lock);
}

/* Returns the node's line, which lasts until the driver is unbound, NULL, or an error. */
struct m95_line *devm_m95_line_get_optional(struct device *dev)
{
	struct m95_line *line;
	int ret;

	mutex_lock(&m95_lines_lock);
	line = m95_line_get(dev);
	mutex_unlock(&m95_lines_lock);
	if (IS_ERR_OR_NULL(line))
		return line;

	ret = devm_add_action_or_reset(dev, m95_line_put, line);
	return ret ? ERR_PTR(ret) : line;
}
