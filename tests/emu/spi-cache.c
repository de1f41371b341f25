// SPDX-License-Identifier: GPL-2.0-only
/*
 * DMA that the CPU's cache does not see, as on many MIPS boards.
 *
 * A receive invalidates whole cache lines, so what the CPU wrote beside the buffer,
 * in its first and last line, is lost. QEMU has no cache. So we note what memory
 * held when such a line last took part in DMA, and put that back.
 *
 * The SPI core lets one message run at a time, which guards the notes.
 */

#include <linux/mm.h>
#include <linux/slab.h>

#include "spi.h"

#define LINE	64

static struct line {
	u8 *start;
	u8 memory[LINE];
} lines[32];
static unsigned int oldest;

/* The rest of a line may be beyond what its owner asked kmalloc() for. */
static noinline __no_sanitize_address void copy_bytes(u8 *to, const u8 *from, u32 len)
{
	while (len--)
		WRITE_ONCE(*to++, *from++);
}

/*
 * Only a line that lies within one allocation is spoilt. Objects that are smaller
 * do not exist where DMA is not coherent, or the kernel copies them for DMA.
 */
static u8 *line_of(const void *byte)
{
	if (!virt_addr_valid(byte) || !PageSlab(virt_to_head_page(byte)))
		return NULL;
	/* SLOB starts each object on a line, and knows its size only from that start. */
	if (!IS_ENABLED(CONFIG_SLOB) && ksize(byte) % LINE)
		return NULL;
	return PTR_ALIGN_DOWN((u8 *)byte, LINE);
}

static struct line *find(const u8 *start)
{
	unsigned int i;

	for (i = 0; start && i < ARRAY_SIZE(lines); i++)
		if (lines[i].start == start)
			return &lines[i];
	return NULL;
}

static void write_back(u8 *start)
{
	struct line *line;

	if (!start)
		return;
	line = find(start) ?: &lines[oldest++ % ARRAY_SIZE(lines)];
	line->start = start;
	copy_bytes(line->memory, start, LINE);
}

/* Memory gets what the CPU has written, as before a transmit. */
void emu_cache_clean(const void *buf, u32 len)
{
	unsigned int i;

	if (!buf)
		return;
	for (i = 0; i < ARRAY_SIZE(lines); i++)
		if (lines[i].start >= (const u8 *)buf && lines[i].start < (const u8 *)buf + len)
			write_back(lines[i].start);
	write_back(line_of(buf));
	write_back(line_of(buf + len - 1));
}

/* @buf has been received. */
void emu_cache_invalidate(void *buf, u32 len)
{
	u32 before = (unsigned long)buf % LINE, used = ((unsigned long)buf + len - 1) % LINE + 1;
	struct line *first, *last;

	if (!buf)
		return;

	first = find(line_of(buf));
	last = find(line_of(buf + len - 1));
	if (first)
		copy_bytes(first->start, first->memory, before);
	/* SLOB packs other objects right behind the end of one. */
	if (last && !IS_ENABLED(CONFIG_SLOB))
		copy_bytes(last->start + used, last->memory + used, LINE - used);
	emu_cache_clean(buf, len);
}

void emu_cache_forget(void)
{
	memset(lines, 0, sizeof(lines));
}
