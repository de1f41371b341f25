// SPDX-License-Identifier: GPL-2.0-only

#include <linux/bits.h>
#include <linux/delay.h>

#include "wp-pin.h"

#define WP_SR_FREEZE	BIT(7)

#define WP_HOLD_NS	100
#define WP_RISE_US	50

/* Take the node's pin, if it has one, and protect the chip with it. */
int wp_pin_claim(struct wp_pin *wp, struct device *dev)
{
	wp->dev = dev;
	wp->gpio = devm_gpiod_get_optional(dev, "wp", GPIOD_OUT_HIGH);
	if (IS_ERR(wp->gpio))
		return dev_err_probe(dev, PTR_ERR(wp->gpio), "cannot get wp-gpios\n");

	wp->output_only = gpiod_get_value_cansleep(wp->gpio) < 0;
	return 0;
}

/* The chips want the pin to be steady for a moment before and after a command. */
void wp_pin_set(struct wp_pin *wp, int value)
{
	ndelay(WP_HOLD_NS);
	gpiod_set_value_cansleep(wp->gpio, value);
	ndelay(WP_HOLD_NS);
}

static int wp_pin_write(struct wp_pin *wp, int pin_value, u8 status)
{
	int ret;

	wp_pin_set(wp, pin_value);
	ret = wp->write_status(wp, status);
	wp_pin_set(wp, WP_ASSERTED);
	return ret;
}

static void wp_pin_report_stuck(struct wp_pin *wp)
{
	dev_warn(wp->dev, "wp-gpios does not release the chip; check its line\n");
}

/* A line that is tied to its active level can be found without any risk to the chip. */
static int wp_pin_check_line(struct wp_pin *wp)
{
	int value;

	if (wp->output_only)
		return 0;

	wp_pin_set(wp, WP_RELEASED);
	fsleep(WP_RISE_US);
	value = gpiod_get_value_cansleep(wp->gpio);
	wp_pin_set(wp, WP_ASSERTED);
	if (value < 0)
		return value;

	wp->unfit = value == WP_ASSERTED;
	if (wp->unfit)
		wp_pin_report_stuck(wp);
	return 0;
}

/*
 * Only a frozen register can show what the pin does. So freeze it before
 * protecting more: if the pin turns out to have no effect at all, what
 * could be written before can still be written.
 */
static int wp_pin_freeze_first(struct wp_pin *wp, u8 old)
{
	int ret;

	ret = wp_pin_check_line(wp);
	if (ret || wp->unfit)
		return ret;

	return wp_pin_write(wp, WP_RELEASED, old | WP_SR_FREEZE);
}

/* The register stayed frozen with the pin released. Try the pin's other level. */
static int wp_pin_recover(struct wp_pin *wp, u8 bits)
{
	int ret;

	wp->unfit = true;
	ret = wp_pin_write(wp, WP_ASSERTED, bits);
	if (!ret)
		dev_warn(wp->dev,
			 "wp-gpios has the wrong polarity, so the pin will not guard locks\n");
	else if (ret == -EROFS)
		wp_pin_report_stuck(wp);
	return ret;
}

/**
 * wp_pin_protect() - change the block protection bits
 * @wp: the chip's pin
 * @old: the writable bits of the status register, as they are
 * @bits: the block protection bits that it is to have
 * @protects: whether those protect anything, and so are worth freezing
 * @locking: the caller asked for a lock. An unlock never takes the risk of
 *	freezing a register that is not frozen.
 *
 * Return: 0, -EROFS if the register is frozen and the pin cannot change that, or
 * another error of @wp->write_status or of reading the GPIO.
 */
int wp_pin_protect(struct wp_pin *wp, u8 old, u8 bits, bool protects, bool locking)
{
	bool frozen = old & WP_SR_FREEZE;
	u8 value = bits;
	int ret;

	/* Without the pin, the freezing bit stays as somebody else has set it. */
	if (!wp->gpio) {
		value |= old & WP_SR_FREEZE;
		return value == old ? 0 : wp->write_status(wp, value);
	}

	if (locking && protects && !frozen && !wp->proved && !wp->unfit) {
		ret = wp_pin_freeze_first(wp, old);
		if (ret)
			return ret;
		frozen = !wp->unfit;
	}

	if (protects && !wp->unfit && (frozen || wp->proved))
		value |= WP_SR_FREEZE;
	if (value == old)
		return 0;

	ret = wp_pin_write(wp, WP_RELEASED, value);
	if (!ret && frozen)
		wp->proved = true;
	if (ret != -EROFS)
		return ret;

	/* If the protection already is what was asked for, a register that stays frozen will do. */
	ret = wp_pin_recover(wp, bits);
	if (ret == -EROFS && bits == (old & ~WP_SR_FREEZE))
		return 0;
	return ret;
}
