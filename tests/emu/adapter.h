/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chips' models get from the guest's kernel: its helpers, a clock, a lock and a log. */
#ifndef EMU_ADAPTER_H
#define EMU_ADAPTER_H

#include <clocksource/arm_arch_timer.h>
#include <linux/bitops.h>
#include <linux/hash.h>
#include <linux/kernel.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/prandom.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>
#include <linux/spinlock.h>
#include <linux/string.h>
#include <linux/swab.h>
#include <asm/arch_timer.h>

#include "compat.h"

#define emu_log(fmt, ...)	pr_notice("memchip-emu: " fmt, __VA_ARGS__)

extern u32 emu_ns_per_tick;

static inline u64 emu_clock(void)
{
	return __arch_counter_get_cntvct() * emu_ns_per_tick;
}

/* A bare lock: the usual one alone would take most of a parallel bus cycle. */
struct emu_guard {
	arch_spinlock_t lock;
};

static inline unsigned long emu_guard_take(struct emu_guard *guard)
{
	unsigned long flags;

	local_irq_save(flags);
	arch_spin_lock(&guard->lock);
	return flags;
}

static inline void emu_guard_drop(struct emu_guard *guard, unsigned long flags)
{
	arch_spin_unlock(&guard->lock);
	local_irq_restore(flags);
}

#endif
