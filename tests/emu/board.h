/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of the emulated board around the chips. */
#ifndef EMU_BOARD_H
#define EMU_BOARD_H

#include <linux/debugfs.h>
#include <linux/platform_device.h>

#include "chip.h"

#define EMU_SPI_SOCKETS		4
#define EMU_PARALLEL_SOCKETS	2
#define EMU_SOCKETS		(EMU_SPI_SOCKETS + EMU_PARALLEL_SOCKETS)

/* spi.c */
extern struct platform_driver emu_spi_driver;
void emu_spi_add_files(struct dentry *root);
void emu_spi_reset_traits(void);

/* spi-wires.c */
void emu_wait_until(u64 ns);

/* gpio.c */
extern struct platform_driver emu_gpio_driver;
void emu_gpio_drive(struct emu_chip *chip, enum emu_pin pin, bool level);

/* parallel.c */
u8 emu_parallel_read(struct emu_chip *chip, u32 addr);
void emu_parallel_write(struct emu_chip *chip, u32 addr, u8 value);
int emu_parallel_init(void);
void emu_parallel_exit(void);

/* control.c */
extern struct emu_chip emu_chips[EMU_SOCKETS];
int emu_socket_init(struct emu_chip *chip, struct dentry *root);
void emu_socket_exit(struct emu_chip *chip);
void emu_socket_clear(struct emu_chip *chip);
int emu_socket_keep(struct emu_chip *chip, const char *name);

/* script.c */
extern const struct file_operations emu_script_fops;

/* store.c */
void *emu_store_map(unsigned int file, size_t size);
void emu_store_exit(void);

/* overlay.c */
void emu_overlay_add_files(struct dentry *root);
int emu_overlay_remove_all(void);

/* storm.c */
void emu_storm_add_files(struct dentry *root);
void emu_storm_stop(void);

static inline unsigned int emu_socket_number(const struct emu_chip *chip)
{
	return chip - emu_chips;
}

static inline bool emu_socket_is_spi(const struct emu_chip *chip)
{
	return emu_socket_number(chip) < EMU_SPI_SOCKETS;
}

/* A line each, since the compiler judges the size of the code by its lines */
#define NOPS_16 "nop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\nnop\n"

/* Reading the clock is slow on the host, and a nanosecond's no-op costs it nothing. */
static inline void emu_spin_until(u64 ns)
{
	s64 left;

	while ((left = ns - emu_clock()) > 0)
		for (; left > 100 && !emu_real_time; left -= 80)
			asm volatile(NOPS_16 NOPS_16 NOPS_16 NOPS_16);
}

#endif
