/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_SPI_MESSAGE_H
#define MEMCHIP_COMPAT_SPI_MESSAGE_H

#include <linux/spi/spi.h>

/* Before 6.9, the core checks a message anew each time that it is sent. */
#ifndef HAVE_SPI_OPTIMIZE_MESSAGE
static inline int spi_optimize_message(struct spi_device *spi, struct spi_message *msg)
{
	return 0;
}

static inline void spi_unoptimize_message(struct spi_message *msg)
{
}
#endif

#endif
