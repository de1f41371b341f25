/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between the guests' kernels. The drivers have their own. */
#ifndef EMU_COMPAT_H
#define EMU_COMPAT_H

#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/of.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/time64.h>

#ifndef PSEC_PER_SEC
#define PSEC_PER_SEC	1000000000000LL
#endif

/* Fill a structure from one of its members to its end. */
#ifndef memset_startat
#define memset_startat(object, value, member)					\
	memset((u8 *)(object) + offsetof(typeof(*(object)), member), value,	\
	       sizeof(*(object)) - offsetof(typeof(*(object)), member))
#endif

static inline int emu_apply_overlay(const void *blob, u32 size, int *id)
{
#ifdef HAVE_OVERLAY_BASE
	return of_overlay_fdt_apply(blob, size, id, NULL);
#else
	return of_overlay_fdt_apply(blob, size, id);
#endif
}

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* The setter of a GPIO chip returned nothing before 6.17. */
#ifdef HAVE_GPIO_SET_RESULT
#define DEFINE_GPIO_SETTER(fn)	static_assert(true)
#define gpio_setter_ptr(fn)	fn
#else
#define DEFINE_GPIO_SETTER(fn)							\
	static void fn##_void(struct gpio_chip *gc, unsigned int line, int level)	\
	{									\
		fn(gc, line, level);						\
	}									\
	static_assert(true)
#define gpio_setter_ptr(fn)	fn##_void
#endif

/* Before 5.19, gpiolib itself adds these steps to an interrupt chip's operations. */
#ifndef HAVE_IMMUTABLE_IRQ_CHIP
#define IRQCHIP_IMMUTABLE		0
#define GPIOCHIP_IRQ_RESOURCE_HELPERS	.irq_request_resources = NULL
#define gpiochip_enable_irq(gc, line)	do { } while (0)
#define gpiochip_disable_irq(gc, line)	do { } while (0)

static inline void gpio_irq_chip_set_chip(struct gpio_irq_chip *girq, struct irq_chip *chip)
{
	girq->chip = chip;
}
#endif

#ifndef HAVE_DOMAIN_IRQ_SAFE
static inline void generic_handle_domain_irq_safe(struct irq_domain *domain, unsigned int line)
{
	unsigned long flags;

	local_irq_save(flags);
	generic_handle_irq(irq_find_mapping(domain, line));
	local_irq_restore(flags);
}
#endif

#ifndef HAVE_SPI_ALLOC_HOST
#define devm_spi_alloc_host devm_spi_alloc_master
#endif

#ifndef HAVE_SPI_GET_CHIPSELECT
#define spi_get_chipselect(spi, index) ((spi)->chip_select)
#endif

#endif
