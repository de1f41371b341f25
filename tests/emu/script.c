// SPDX-License-Identifier: GPL-2.0-only
/*
 * A socket's "script" file: raw bus traffic with exact timing, to test a model
 * or to leave a chip as a bootloader might. Writing runs a script; reading
 * gives the bytes that the last one read. The language is in
 * Documentation/ABI/testing/debugfs-memchip-emu.
 */

#include <linux/irqflags.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

#define SPIN_NS	(100 * NSEC_PER_USEC)

struct script {
	struct emu_chip *chip;
	bool selected;
	u32 mode;
	u32 lanes;
	u32 hz;
};

static DEFINE_MUTEX(script_lock);
static char reply[SZ_2K];
static size_t reply_len;

static void add_reply(u8 byte)
{
	reply_len += scnprintf(reply + reply_len, sizeof(reply) - reply_len, "%02x", byte);
}

/* An interrupt would spoil the timing, so only the start of a long wait allows one. */
static void wait_until(u64 ns)
{
	if (ns > emu_clock() + SPIN_NS) {
		local_irq_enable();
		emu_wait_until(ns - SPIN_NS);
		local_irq_disable();
	}
	emu_spin_until(ns);
}

static void spi_bytes(struct script *script, bool reading, u8 byte, u32 count)
{
	const struct emu_burst burst = {
		.tx = reading ? NULL : &byte,
		.rx = reading ? &byte : NULL,
		.len = 1,
		.lanes = script->lanes,
		.hz = script->hz,
	};

	if (!script->selected)
		emu_serial_select(script->chip, script->mode);
	script->selected = true;

	while (count--) {
		wait_until(emu_serial_shift(script->chip, &burst));
		if (reading)
			add_reply(byte);
	}
}

static void spi_end(struct script *script, enum emu_ending ending)
{
	if (script->selected)
		emu_serial_deselect(script->chip, ending);
	script->selected = false;
	script->lanes = 1;
}

static int spi_word(struct script *script, const char *word)
{
	u32 byte, count = 1;

	switch (*word) {
	case '/':
		spi_end(script, END_CLEAN);
		return 0;
	case '!':
		spi_end(script, END_MID_BYTE);
		return 0;
	case '@':
		return kstrtou32(word + 1, 10, &script->hz);
	case 'm':
		return kstrtou32(word + 1, 10, &script->mode);
	case 'x':
		script->lanes = word[1] == '2' ? 2 : 1;
		return 0;
	case 'r':
		if (kstrtou32(word + 1, 10, &count))
			return -EINVAL;
		spi_bytes(script, true, 0, count);
		return 0;
	default:
		if (sscanf(word, "%x*%u", &byte, &count) < 1 || byte > 0xff)
			return -EINVAL;
		spi_bytes(script, false, byte, count);
		return 0;
	}
}

static int parallel_word(struct script *script, const char *word)
{
	u32 addr, value;

	if (*word == 'r' && !kstrtou32(word + 1, 16, &addr))
		add_reply(emu_parallel_read(script->chip, addr));
	else if (sscanf(word, "%x=%x", &addr, &value) == 2)
		emu_parallel_write(script->chip, addr, value);
	else
		return -EINVAL;
	return 0;
}

static int run_word(struct script *script, const char *word)
{
	u32 n;

	if (*word == '+' && !kstrtou32(word + 1, 10, &n)) {
		wait_until(emu_clock() + (u64)n * NSEC_PER_USEC);
		return 0;
	}
	if (*word == '^' || *word == '_') {
		if (kstrtou32(word + 1, 10, &n) || n >= PIN_KINDS)
			return -EINVAL;
		emu_gpio_drive(script->chip, n, *word == '^');
		return 0;
	}
	if (emu_socket_is_spi(script->chip))
		return spi_word(script, word);
	return parallel_word(script, word);
}

static ssize_t script_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct script script = { .chip = file->private_data, .lanes = 1, .hz = 10000000 };
	char *text = memdup_user_nul(buf, len), *rest = text, *word;
	int ret = 0;

	if (IS_ERR(text))
		return PTR_ERR(text);

	mutex_lock(&script_lock);
	reply_len = 0;
	local_irq_disable();
	while (!ret && (word = strsep(&rest, " \t\n")))
		if (*word)
			ret = run_word(&script, word);
	spi_end(&script, END_CLEAN);
	local_irq_enable();
	reply[reply_len++] = '\n';
	mutex_unlock(&script_lock);

	kfree(text);
	return ret ?: len;
}

static ssize_t script_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	ssize_t ret;

	mutex_lock(&script_lock);
	ret = simple_read_from_buffer(buf, len, pos, reply, reply_len);
	mutex_unlock(&script_lock);
	return ret;
}

const struct file_operations emu_script_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.read = script_read,
	.write = script_write,
};
