/* SPDX-License-Identifier: GPL-2.0-only */
/* What the SPI drivers ask of the board: a mode, a clock and a supply. */
#ifndef MEMCHIP_SPI_H
#define MEMCHIP_SPI_H

#include "../compat/spi.h"

int memchip_spi_setup(struct spi_device *spi, u32 max_hz);
int memchip_enable_supply(struct device *dev);

#endif
