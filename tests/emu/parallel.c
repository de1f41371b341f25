// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parallel bus. This module is loaded in place of map_funcs.ko, so every
 * map that calls simple_map_init() has its bus cycles come here.
 */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/ktime.h>
#include <linux/mtd/map.h>

#include "board.h"

/* A hole in the address space of QEMU's virt machine */
#define BUS_BASE	0x0c000000
#define SOCKET_SPAN	SZ_1M

#define CYCLE_NS	70
#define BURST		256

/* Give up the lock, and let @cycles bus cycles take their time. */
static __always_inline void end_cycles(struct emu_chip *chip, unsigned long flags, u32 cycles)
{
	u64 end = chip->now + cycles * CYCLE_NS;
	u32 hold_off_us = 0;

	if (unlikely(chip->set.hold_off_us) && !irqs_disabled_flags(flags))
		hold_off_us = emu_take_hold_off(chip);
	if (unlikely(chip->set.cut_after))
		emu_count_traffic(chip, cycles);
	emu_unlock(chip, flags);

	emu_spin_until(end);
	if (unlikely(hold_off_us))
		fsleep(hold_off_us);
}

u8 emu_parallel_read(struct emu_chip *chip, u32 addr)
{
	unsigned long flags = emu_lock(chip);
	u8 value = emu_present(chip) ? chip->model->read(chip, addr & (chip->model->size - 1)) :
				       chip->set.floating;

	if (unlikely(chip->set.output_stuck))
		emu_spoil_output(chip, &value, 1);
	end_cycles(chip, flags, 1);
	return value;
}

void emu_parallel_write(struct emu_chip *chip, u32 addr, u8 value)
{
	unsigned long flags = emu_lock(chip);

	if (emu_present(chip) && chip->model->write)
		chip->model->write(chip, addr & (chip->model->size - 1), value);
	end_cycles(chip, flags, 1);
}

/* Read up to @len bytes, all at once if they are plain data. Returns how many. */
static u32 read_some(struct emu_chip *chip, u32 addr, u8 *buf, u32 len)
{
	unsigned long flags = emu_lock(chip);
	const struct emu_model *model = chip->model;

	len = emu_until_fault(chip, len);
	if (!emu_present(chip) || addr + len > model->size || !model->reads_array ||
	    !model->reads_array(chip, addr, len)) {
		emu_unlock(chip, flags);
		*buf = emu_parallel_read(chip, addr);
		return 1;
	}

	memcpy(buf, chip->array + addr, len);
	emu_spoil_output(chip, buf, len);
	end_cycles(chip, flags, len);
	return len;
}

static struct emu_chip *socket_of(const struct map_info *map)
{
	return &emu_chips[EMU_SPI_SOCKETS + !!(map->phys & SOCKET_SPAN)];
}

static map_word bus_read(struct map_info *map, unsigned long addr)
{
	return (map_word){ { emu_parallel_read(socket_of(map), addr) } };
}

static void bus_write(struct map_info *map, const map_word value, unsigned long addr)
{
	emu_parallel_write(socket_of(map), addr, value.x[0]);
}

static void bus_copy_from(struct map_info *map, void *to, unsigned long from, ssize_t len)
{
	ssize_t done = 0;

	while (done < len)
		done += read_some(socket_of(map), from + done, to + done,
				  min_t(ssize_t, len - done, BURST));
}

static void bus_copy_to(struct map_info *map, unsigned long to, const void *from, ssize_t len)
{
	const u8 *bytes = from;

	while (len--)
		emu_parallel_write(socket_of(map), to++, *bytes++);
}

void simple_map_init(struct map_info *map)
{
	WARN(map->bankwidth != 1 ||
	     map->phys - BUS_BASE >= EMU_PARALLEL_SOCKETS * SOCKET_SPAN,
	     "%s is not on the emulated 8-bit bus\n", map->name);

	map->read = bus_read;
	map->write = bus_write;
	map->copy_from = bus_copy_from;
	map->copy_to = bus_copy_to;
}
EXPORT_SYMBOL(simple_map_init);
