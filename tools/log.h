/* SPDX-License-Identifier: GPL-2.0-only */
/* The event sector as a log of records. */
#ifndef LOG_H
#define LOG_H

#include "device.h"

void log_append(struct device *device, const uint8_t *data, size_t length);
void log_arm(struct device *device, const uint8_t *data, size_t length);
bool log_is_better_copy(const uint8_t *copy, const uint8_t *sector, size_t size);
void log_print(const uint8_t *sector, size_t size, bool json);

#endif
