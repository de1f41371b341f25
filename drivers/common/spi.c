// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/minmax.h>

#include "../compat/regulator.h"
#include "spi.h"

static void memchip_spi_restore_clock(struct device *dev, void *res)
{
	struct spi_device *spi = to_spi_device(dev);
	const u32 *hz = res;

	if (spi->max_speed_hz != *hz) {
		spi->max_speed_hz = *hz;
		spi_setup(spi);
	}
}

/* Check the mode, and limit the clock until the driver is unbound. */
int memchip_spi_setup(struct spi_device *spi, u32 max_hz)
{
	u32 mode = spi->mode & (SPI_MODE_X_MASK | SPI_LSB_FIRST);
	u32 *hz;

	/* Older kernels leave it to each transfer to slow down, and our timings would be wrong. */
	max_hz = min_not_zero(max_hz, spi->controller->max_speed_hz);

	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		return dev_err_probe(&spi->dev, -EINVAL,
				     "needs SPI mode 0 or 3, most significant bit first\n");

	hz = devres_alloc(memchip_spi_restore_clock, sizeof(*hz), GFP_KERNEL);
	if (!hz)
		return -ENOMEM;
	*hz = spi->max_speed_hz;
	devres_add(&spi->dev, hz);

	if (spi->max_speed_hz && spi->max_speed_hz <= max_hz)
		return 0;
	spi->max_speed_hz = max_hz;
	return spi_setup(spi);
}

/* Switch "vcc-supply" on until unbind. Returns 1 if there is one, 0 if not. */
int memchip_enable_supply(struct device *dev)
{
	int ret = devm_regulator_get_enable_optional(dev, "vcc");

	if (ret == -ENODEV)
		return 0;
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable vcc-supply\n");
	return 1;
}
