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

static void spin_until(u64 ns)
{
	while (ktime_get_mono_fast_ns() < ns)
		cpu_relax();
}

/* Give up the lock, and let @cycles bus cycles take their time. */
static void end_cycles(struct emu_chip *chip, unsigned long flags, u32 cycles)
	__releases(&chip->lock)
{
	u64 end = chip->now + cycles * CYCLE_NS;
	u32 hold_off_us = irqs_disabled_flags(flags) ? 0 : emu_take_hold_off(chip);

	emu_count_traffic(chip, cycles);
	emu_unlock(chip, flags);
	spin_until(end);
	if (hold_off_us)
		fsleep(hold_off_us);
}

/* Read up to @len bytes; returns how many. */
static u32 read_some(struct emu_chip *chip, u32 addr, u8 *buf, u32 len)
{
	unsigned long flags = emu_lock(chip);
	const struct emu_model *model = chip->model;

	len = emu_until_fault(chip, len);
	if (!emu_present(chip)) {
		memset(buf, chip->set.floating, len);
	} else {
		addr &= model->size - 1;
		len = min(len, model->size - addr);
		if (len > 1 && model->reads_array && model->reads_array(chip, addr, len)) {
			memcpy(buf, chip->array + addr, len);
		} else {
			*buf = model->read(chip, addr);
			len = 1;
		}
	}
	emu_spoil_output(chip, buf, len);
	end_cycles(chip, flags, len);
	return len;
}

u8 emu_parallel_read(struct emu_chip *chip, u32 addr)
{
	u8 value;

	read_some(chip, addr, &value, 1);
	return value;
}

void emu_parallel_write(struct emu_chip *chip, u32 addr, u8 value)
{
	unsigned long flags = emu_lock(chip);

	if (emu_present(chip) && chip->model->write)
		chip->model->write(chip, addr & (chip->model->size - 1), value);
	end_cycles(chip, flags, 1);
}

static struct emu_chip *socket_of(const struct map_info *map)
{
	unsigned long socket = (map->phys - BUS_BASE) / SOCKET_SPAN;

	return &emu_chips[EMU_SPI_SOCKETS + socket % EMU_PARALLEL_SOCKETS];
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
