/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chips' models get inside QEMU, in place of tests/emu/adapter.h */
#ifndef EMU_ADAPTER_H
#define EMU_ADAPTER_H

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "qemu/timer.h"
#include <linux/spi/spi.h>

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long long u64;

#define U32_MAX			UINT32_MAX
#define NSEC_PER_USEC		1000ULL
#define NSEC_PER_MSEC		1000000ULL
#define NSEC_PER_SEC		1000000000ULL
#define PSEC_PER_SEC		1000000000000ULL
#define SZ_2K			0x800
#define SZ_4K			0x1000
#define SZ_8K			0x2000
#define SZ_32K			0x8000
#define SZ_64K			0x10000
#define SZ_256K			0x40000
#define SZ_1M			0x100000
#define SZ_2M			0x200000

#define noinline
#define __printf		G_GNUC_PRINTF
#define min			MIN
#define max			MAX
#define min_t(type, a, b)	MIN((type)(a), (type)(b))
#define min_not_zero		MIN_NON_ZERO
#define round_down		QEMU_ALIGN_DOWN
#define hweight8		ctpop8
#define swab32			bswap32

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

static inline const void *memchr_inv(const u8 *bytes, u8 value, size_t len)
{
	for (; len; len--, bytes++)
		if (*bytes != value)
			return bytes;
	return NULL;
}

static inline u32 hash_32(u32 value, unsigned int bits)
{
	return value * 2654435761U >> (32 - bits);
}

struct rnd_state {
	unsigned int seed;
};

static inline void prandom_seed_state(struct rnd_state *state, u64 seed)
{
	state->seed = seed;
}

static inline u32 prandom_u32_state(struct rnd_state *state)
{
	return rand_r(&state->seed);
}

static inline void prandom_bytes_state(struct rnd_state *state, u8 *bytes, size_t len)
{
	while (len--)
		*bytes++ = prandom_u32_state(state);
}

__printf(1, 2) void emu_log(const char *fmt, ...);

static inline u64 emu_clock(void)
{
	return qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

/* QEMU calls a device under its own global lock. */
struct emu_guard {
};

static inline unsigned long emu_guard_take(struct emu_guard *guard)
{
	return 0;
}

static inline void emu_guard_drop(struct emu_guard *guard, unsigned long flags)
{
}

#endif
