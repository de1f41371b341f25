// SPDX-License-Identifier: GPL-2.0-only
/* All that m35ctl prints about a chip. No control character of a record goes out as it is. */

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "../common/json.h"
#include "m35ctl.h"

/* Records of this version are listed without it. */
#define USUAL_VERSION	1

static const char *protection(uint32_t flags)
{
	if (flags & M35_EVENT_INFO_READ_ONLY)
		return "read-only";
	if (flags & M35_EVENT_INFO_PROTECTED)
		return "w-pin";
	if (flags & (M35_EVENT_INFO_MAYBE_PROTECTED | M35_EVENT_INFO_NO_ANSWER))
		return "unknown";
	return "none";
}

static struct json start_object(void)
{
	struct json json = { .is_spaced = true };

	json_open(&json, NULL, '{');
	return json;
}

static void print_object(struct json *json)
{
	json_close(json, '{');
	puts(json->text);
	free(json->text);
}

void print_info(const struct target *target, bool json)
{
	static const char * const states[] = { "disarmed", "armed", "stored", "failed" };
	const struct m35_event_info *info = &target->info;
	const char *state = info->state <= M35_EVENT_FAILED ? states[info->state] : "unknown";
	bool answers = !(info->flags & M35_EVENT_INFO_NO_ANSWER);
	bool can_arm = info->flags & M35_EVENT_INFO_CAN_ARM;

	if (json) {
		struct json object = start_object();

		json_number(&object, "event_size", info->event_size);
		json_number(&object, "data_size", info->data_size);
		json_number(&object, "page_size", info->page_size);
		json_bool(&object, "answers", answers);
		json_string(&object, "protection", protection(info->flags));
		json_bool(&object, "can_arm", can_arm);
		json_string(&object, "state", state);
		json_number(&object, "armed_offset", info->armed_offset);
		json_number(&object, "armed_length", info->armed_length);
		json_number(&object, "errno", info->error);
		print_object(&object);
		return;
	}

	printf("device:       %s%s\n", target->path, answers ? "" : " (the chip does not answer)");
	printf("event sector: %u bytes, %u pages\n", info->event_size,
	       info->event_size / info->page_size);
	printf("data sector:  %u bytes\n", info->data_size);
	printf("protection:   %s\n", protection(info->flags));
	printf("power fail:   %s", can_arm ? state : "no line");
	if (info->state != M35_EVENT_DISARMED)
		printf(", %u bytes at 0x%04x", info->armed_length, info->armed_offset);
	if (info->error)
		printf(": %s", strerror(info->error));
	putchar('\n');
}

void print_quoted(FILE *file, const uint8_t *bytes, size_t size)
{
	fputc('"', file);
	for (size_t i = 0; i < size; i++) {
		if (bytes[i] == '"' || bytes[i] == '\\')
			fprintf(file, "\\%c", bytes[i]);
		else if (bytes[i] == '\n')
			fputs("\\n", file);
		else if (bytes[i] >= ' ' && bytes[i] <= '~')
			fputc(bytes[i], file);
		else
			fprintf(file, "\\x%02x", bytes[i]);
	}
	fputc('"', file);
}

static void print_text_fields(const struct m35log_record *record)
{
	if (!record->whole) {
		printf("torn size=%zu\n", record->size);
		return;
	}

	if (record->version != USUAL_VERSION)
		printf("version=%u ", record->version);
	printf("seq=%" PRIu32 " length=%zu ", record->sequence, record->length);
	print_quoted(stdout, record->data, record->length);
	putchar('\n');
}

static void add_json_fields(struct json *json, const struct m35log_record *record)
{
	json_number(json, "offset", record->offset);
	json_number(json, "size", record->size);
	json_bool(json, "torn", !record->whole);
	if (!record->whole)
		return;

	json_number(json, "version", record->version);
	json_number(json, "sequence", record->sequence);
	json_hex(json, "hex", record->data, record->length);
}

void print_log(struct m35log_list *list, bool json)
{
	const struct m35log_record *record;

	while ((record = m35log_next(list))) {
		if (json) {
			struct json object = start_object();

			add_json_fields(&object, record);
			print_object(&object);
		} else {
			printf("0x%04zx ", record->offset);
			print_text_fields(record);
		}
	}
}

static void print_json_history(const struct m35log_record *record)
{
	size_t stamp = *record->time ? M35LOG_STAMP_SIZE : 0;
	struct json object = start_object();

	json_number(&object, "address", record->address);
	json_bool(&object, "archived", record->archived);
	add_json_fields(&object, record);
	if (stamp)
		json_string(&object, "time", record->time);
	json_text(&object, "text", record->data + stamp, record->length - stamp);
	print_object(&object);
}

void print_history(struct m35log_list *list, bool json)
{
	const struct m35log_record *record;

	while ((record = m35log_next(list))) {
		if (json) {
			print_json_history(record);
		} else {
			printf("0x%04zx %s ", record->address,
			       record->archived ? "archived" : "live");
			print_text_fields(record);
		}
	}
}
