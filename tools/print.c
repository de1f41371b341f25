// SPDX-License-Identifier: GPL-2.0-only
/* All that m35ctl prints about a chip. No byte of a record goes out unescaped. */

#include <inttypes.h>
#include <string.h>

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

void print_info(const struct target *target, bool json)
{
	static const char * const states[] = { "disarmed", "armed", "stored", "failed" };
	const struct m35_event_info *info = &target->info;
	const char *state = info->state <= M35_EVENT_FAILED ? states[info->state] : "unknown";
	bool answers = !(info->flags & M35_EVENT_INFO_NO_ANSWER);
	bool can_arm = info->flags & M35_EVENT_INFO_CAN_ARM;

	if (json) {
		printf("{\"event_size\": %u, \"data_size\": %u, \"page_size\": %u, ",
		       info->event_size, info->data_size, info->page_size);
		printf("\"answers\": %s, \"protection\": \"%s\", \"can_arm\": %s, ",
		       answers ? "true" : "false", protection(info->flags),
		       can_arm ? "true" : "false");
		printf("\"state\": \"%s\", \"armed_offset\": %u, \"armed_length\": %u, ",
		       state, info->armed_offset, info->armed_length);
		printf("\"errno\": %u}\n", info->error);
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

/* @other goes before the two hex digits of a byte that is not printable ASCII. */
static void print_escaped(FILE *file, const uint8_t *bytes, size_t size, const char *other)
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
			fprintf(file, "%s%02x", other, bytes[i]);
	}
	fputc('"', file);
}

void print_quoted(FILE *file, const uint8_t *bytes, size_t size)
{
	print_escaped(file, bytes, size, "\\x");
}

static void print_text_fields(const struct m35log_record *record)
{
	if (!record->whole) {
		printf("torn size=%zu", record->size);
		return;
	}

	if (record->version != USUAL_VERSION)
		printf("version=%u ", record->version);
	printf("seq=%" PRIu32 " length=%zu ", record->sequence, record->length);
	print_quoted(stdout, record->data, record->length);
}

static void print_json_fields(const struct m35log_record *record)
{
	printf("\"offset\": %zu, \"size\": %zu, \"torn\": %s", record->offset, record->size,
	       record->whole ? "false" : "true");
	if (!record->whole)
		return;

	printf(", \"version\": %u, \"sequence\": %" PRIu32 ", \"hex\": \"",
	       record->version, record->sequence);
	for (size_t i = 0; i < record->length; i++)
		printf("%02x", record->data[i]);
	putchar('"');
}

void print_log(struct m35log_list *list, bool json)
{
	const struct m35log_record *record;

	while ((record = m35log_next(list))) {
		if (json) {
			putchar('{');
			print_json_fields(record);
			putchar('}');
		} else {
			printf("0x%04zx ", record->offset);
			print_text_fields(record);
		}
		putchar('\n');
	}
}

static void print_json_history(const struct m35log_record *record)
{
	size_t stamp = *record->time ? M35LOG_STAMP_SIZE : 0;

	printf("{\"address\": %zu, \"archived\": %s, ", record->address,
	       record->archived ? "true" : "false");
	print_json_fields(record);
	if (stamp)
		printf(", \"time\": \"%s\"", record->time);
	fputs(", \"text\": ", stdout);
	print_escaped(stdout, record->data + stamp, record->length - stamp, "\\u00");
	putchar('}');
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
		putchar('\n');
	}
}
