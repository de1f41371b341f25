/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_SPI_H
#define MEMCHIP_COMPAT_SPI_H

#include <linux/spi/spi.h>

#ifndef HAVE_SPI_GET_CSGPIOD
static inline struct gpio_desc *spi_get_csgpiod(const struct spi_device *spi, u8 idx)
{
	return spi->cs_gpiod;
}
#endif

#endif
