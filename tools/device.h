/* SPDX-License-Identifier: GPL-2.0-only */
/* An event device. All of these exit with a message where they cannot go on. */
#ifndef DEVICE_H
#define DEVICE_H

#include <linux/m35-event.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CHIP_SIZE	4096
#define EXIT_USAGE	2

struct device {
	const char *path;
	int fd;
	struct m35_event_info info;
};

void device_open(struct device *device, const char *path, bool to_change);
void device_refresh(struct device *device);
void device_need_sector(const struct device *device);
void device_read_events(const struct device *device, uint8_t *buf);
void device_read_data(const struct device *device, size_t offset, uint8_t *buf, size_t size);
int device_program(const struct device *device, size_t offset, const uint8_t *data, size_t size);
void device_report_outcome(int state);
_Noreturn void device_fail(const struct device *device, const char *action);

#endif
