/* SPDX-License-Identifier: GPL-2.0-only */
/* The handle, and the calls to the driver. All of these return a negative errno. */
#ifndef DEVICE_H
#define DEVICE_H

#include "record.h"

#define MAX_PAGES	15

struct m35log {
	int fd;				/* -1 for an image */
	struct m35_event_info info;	/* as of the last m35_refresh() */
	uint8_t image[M35LOG_CHIP_SIZE];
};

int m35_ioctl(const struct m35log *log, unsigned long request, void *argument);
int m35_refresh(struct m35log *log);
int m35_lock(struct m35log *log, int how);
int m35_unlock(const struct m35log *log, int result);
int m35_need_sector(const struct m35log *log);

int m35_read_events(const struct m35log *log, uint8_t *sector);
int m35_read_chip(const struct m35log *log, uint8_t *image);
int m35_write_blank(const struct m35log *log, size_t address, size_t size);
int m35_program(const struct m35log *log, size_t offset, const uint8_t *data, size_t size);
int m35_erase_page(const struct m35log *log, unsigned int page);

#endif
