/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Consumers of cells that outlive the driver.
 *
 * MTD makes an nvmem device for each partition and for an ID page, and the EEPROM driver
 * has one of its own. A consumer keeps such a device, and its callbacks, alive after an
 * unbind. Those must find the chip's structure in place, to learn that the chip is gone.
 */
#ifndef MEMCHIP_CONSUMERS_H
#define MEMCHIP_CONSUMERS_H

#include "lifetime.h"

void memchip_prepare_consumers(struct memchip *chip, struct device *dev);
void memchip_abandon_consumers(void);

#endif
