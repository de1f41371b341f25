// SPDX-License-Identifier: GPL-2.0-only
/* Where the next record goes, and how records are shown. */

#include <err.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "log.h"
#include "record.h"

/* The tag of an armed record is this, plus its sequence number. */
#define TAG_OURS	0x6d33356300000000ULL
#define TAG_SEQUENCE	0xffffffffULL

/* The power-fail record, or a program that takes no lock, can take our place. */
#define TRIES		8

struct log {
	uint8_t sector[CHIP_SIZE];
	size_t end;		/* of everything that is not erased */
	uint32_t sequence;	/* for the next record */
};

static void log_load(struct log *log, struct device *device)
{
	const struct m35_event_info *info = &device->info;
	struct record record = { 0 };
	uint32_t last = 0;

	device_refresh(device);
	device_need_sector(device);
	device_read_events(device, log->sector);

	if ((info->armed_tag & ~TAG_SEQUENCE) == TAG_OURS)
		last = info->armed_tag & TAG_SEQUENCE;
	while (record_next(log->sector, info->event_size, &record))
		if (record.whole && record.sequence > last)
			last = record.sequence;

	log->end = record.offset + record.size;
	log->sequence = last + 1;
}

static void need_room(const struct device *device, size_t offset, size_t size)
{
	if (offset + size > device->info.event_size)
		errx(EXIT_FAILURE,
		     "%s: the event sector is too full for a record of %zu bytes; %s",
		     device->path, size, "run 'm35ctl commit OFFSET' or 'm35ctl erase'");
}

static int try_append(struct device *device, const struct log *log,
		      const uint8_t *data, size_t length)
{
	const struct m35_event_info *info = &device->info;
	size_t size = record_size(length), offset = log->end;
	size_t reserved_end = info->armed_offset + info->armed_length;
	uint8_t record[CHIP_SIZE];

	if (offset < reserved_end && info->armed_offset < offset + size)
		offset = (reserved_end + RECORD_WORD - 1) / RECORD_WORD * RECORD_WORD;
	need_room(device, offset, size);

	record_encode(record, offset, log->sequence, data, length);
	return device_program(device, offset, record, size);
}

static bool fits_page(const struct device *device, size_t offset, size_t size)
{
	return offset % device->info.page_size + size <= device->info.page_size;
}

static size_t place_to_arm(const struct device *device, const struct log *log, size_t size)
{
	const struct m35_event_info *info = &device->info;
	size_t old = info->armed_offset;

	/* Appends may have passed the record that is replaced: leave no hole. */
	if (info->state == M35_EVENT_ARMED && (info->armed_tag & ~TAG_SEQUENCE) == TAG_OURS &&
	    old < log->end && fits_page(device, old, size) &&
	    record_is_erased(log->sector + old, size))
		return old;

	if (fits_page(device, log->end, size))
		return log->end;
	return (log->end / info->page_size + 1) * info->page_size;
}

static int try_arm(struct device *device, const struct log *log,
		   const uint8_t *data, size_t length)
{
	uint8_t record[CHIP_SIZE];
	struct m35_event_arm request = {
		.offset = place_to_arm(device, log, record_size(length)),
		.length = record_size(length),
		.data = (uintptr_t)record,
		.tag = TAG_OURS | log->sequence,
	};

	need_room(device, request.offset, request.length);
	record_encode(record, request.offset, log->sequence, data, length);
	return ioctl(device->fd, M35_EVENT_ARM, &request);
}

static int log_add(struct device *device, const uint8_t *data, size_t length, const char *action,
		   int (*attempt)(struct device *, const struct log *, const uint8_t *, size_t))
{
	struct log log;

	for (int i = 0; i < TRIES; i++) {
		int result;

		log_load(&log, device);
		result = attempt(device, &log, data, length);
		if (result >= 0)
			return result;
		if (errno != ENOTEMPTY && errno != EBUSY)
			break;
	}
	device_fail(device, action);
}

void log_append(struct device *device, const uint8_t *data, size_t length)
{
	log_add(device, data, length, "append", try_append);
}

void log_arm(struct device *device, const uint8_t *data, size_t length)
{
	if (record_size(length) > device->info.page_size)
		errx(EXIT_FAILURE, "an armed record holds %u bytes at most; shorten these %zu",
		     device->info.page_size - RECORD_OVERHEAD, length);
	device_report_outcome(log_add(device, data, length, "arm", try_arm));

	/* With the line active already, it has been stored at once, or not. */
	device_refresh(device);
	if (device->info.state == M35_EVENT_FAILED) {
		errno = device->info.error;
		device_fail(device, "store the record, whose power-fail line is active");
	}
}

/* Does @copy have a whole record where @sector, which is torn, has lost it? */
bool log_is_better_copy(const uint8_t *copy, const uint8_t *sector, size_t size)
{
	struct record record = { 0 };
	bool torn = false;

	while (record_next(sector, size, &record))
		torn |= !record.whole;

	for (record = (struct record){ 0 }; torn && record_next(copy, size, &record);)
		if (record.whole &&
		    memcmp(copy + record.offset, sector + record.offset, record.size))
			return true;
	return false;
}

static void print_text(const struct record *record)
{
	printf("0x%04zx ", record->offset);
	if (!record->whole) {
		printf("torn size=%zu\n", record->size);
		return;
	}

	if (record->version != RECORD_VERSION)
		printf("version=%u ", record->version);
	printf("seq=%" PRIu32 " length=%zu \"", record->sequence, record->length);
	for (size_t i = 0; i < record->length; i++) {
		uint8_t byte = record->data[i];

		if (byte == '"' || byte == '\\')
			printf("\\%c", byte);
		else if (byte == '\n')
			fputs("\\n", stdout);
		else
			printf(byte >= ' ' && byte <= '~' ? "%c" : "\\x%02x", byte);
	}
	puts("\"");
}

static void print_json(const struct record *record)
{
	printf("{\"offset\": %zu, \"size\": %zu, \"torn\": %s", record->offset, record->size,
	       record->whole ? "false" : "true");
	if (record->whole) {
		printf(", \"version\": %u, \"sequence\": %" PRIu32 ", \"hex\": \"",
		       record->version, record->sequence);
		for (size_t i = 0; i < record->length; i++)
			printf("%02x", record->data[i]);
		putchar('"');
	}
	puts("}");
}

void log_print(const uint8_t *sector, size_t size, bool json)
{
	struct record record = { 0 };

	while (record_next(sector, size, &record))
		(json ? print_json : print_text)(&record);
}
