/* SPDX-License-Identifier: GPL-2.0-only */
/* The M35B32's event sector */
#ifndef M35_EVENT_H
#define M35_EVENT_H

#include <linux/miscdevice.h>
#include <linux/wait.h>
#include <uapi/linux/m35-event.h>

#include "m95.h"

#define M35_PAGE_SIZE		256
#define M35_WORD_SIZE		4	/* bytes under one ECC */
#define M35_MAX_EVENT_PAGES	15

/**
 * struct m35_event - the event sector and its device; under the chip's lock
 * @m95: the chip
 * @misc: /dev/m35-eventN
 * @name: of @misc
 * @id: the N in it
 * @size: of the sector, as last seen. The chip hides it while W is low.
 * @power_fail: the line that announces it, or NULL
 * @edge: the line has fired and nobody has seen to it; set without the lock
 * @storing: the armed record is on its way to the chip
 * @wait: for poll()
 * @state: M35_EVENT_DISARMED and so on; also read without the lock
 * @error: why the record was not stored
 * @offset: of the armed record
 * @length: of it
 * @tag: of it
 * @record: its bytes
 */
struct m35_event {
	struct m95 *m95;
	struct miscdevice misc;
	char name[24];
	int id;
	u32 size;

	struct gpio_desc *power_fail;
	atomic_t edge;
	bool storing;
	wait_queue_head_t wait;
	u32 state;
	int error;
	u32 offset;
	u32 length;
	u64 tag;
	u8 record[M35_PAGE_SIZE];
};

/* event.c: m35_begin() takes the lock unless it fails; these need it */
int m35_begin(struct m35_event *event);
void m35_end(struct m35_event *event);
int m35_check_range(struct m35_event *event, u32 ofs, u32 len);
int m35_check_erased(struct m35_event *event, u32 ofs, u32 len);
int m35_program_erased(struct m35_event *event, u32 ofs, const u8 *data, u32 len);
/* and these take it */
int m35_info(struct m35_event *event, struct m35_event_info *info);
ssize_t m35_read(struct m35_event *event, loff_t ofs, u8 *buf, u32 len);
int m35_resize(struct m35_event *event, u32 pages);
int m35_program(struct m35_event *event, u32 ofs, const u8 *data, u32 len);
int m35_erase_page(struct m35_event *event, u32 page);
int m35_erase_sector(struct m35_event *event);
int m35_commit(struct m35_event *event, u32 ofs);

/* event-dev.c */
int m35_event_register(struct m95 *m95);

/* power-fail.c */
int m35_power_fail_init(struct m35_event *event);
int m35_arm(struct m35_event *event, u32 ofs, const u8 *data, u32 len, u64 tag);
int m35_disarm(struct m35_event *event);
int m35_check_unreserved(const struct m35_event *event, u32 ofs, u32 len);
int m35_attend(struct m95 *m95);

#endif
