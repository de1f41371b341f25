// SPDX-License-Identifier: GPL-2.0-only
/* m35ctl: the command line. */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "log.h"
#include "record.h"

#define MAX_PAGES	15

static const char usage[] =
	"Usage: m35ctl [-d DEVICE] COMMAND\n"
	"Work with the event sector of an M35B32 EEPROM.\n"
	"\n"
	"  info [--json]        show sizes, protection and the armed record\n"
	"  resize PAGES         make the event sector 0 to 15 pages long\n"
	"  program OFFSET FILE  put raw bytes into an erased place\n"
	"  erase [PAGE]         erase the event sector, or one of its pages\n"
	"  commit OFFSET        copy it to OFFSET in the data sector, then erase it\n"
	"  append FILE          add a record to the log\n"
	"  arm FILE             stage a record for a power failure\n"
	"  disarm               withdraw that record, or acknowledge it\n"
	"  log [--json] [OFFSET [LENGTH]]\n"
	"                       list the records, or those of a committed copy\n"
	"\n"
	"  -d, --device DEVICE  needed if there are several /dev/m35-eventN\n"
	"      --force          commit a torn sector even over whole records\n"
	"  -h, --help           show this text\n"
	"\n"
	"Numbers are decimal, or hexadecimal after 0x. FILE may be - for standard input.\n";

/* The arguments, all read before the device is opened and locked */
struct call {
	bool json;
	bool force;
	int numbers;
	uint32_t number[2];
	uint8_t data[CHIP_SIZE + 1];
	size_t length;
};

static uint32_t parse_number(const char *text)
{
	bool hex = !strncasecmp(text, "0x", 2);
	unsigned long long value;
	char *end;

	value = strtoull(text, &end, hex ? 16 : 10);
	if (!isdigit((unsigned char)*text) || *end)
		errx(EXIT_USAGE, "'%s' is no number; write it as 256 or as 0x100", text);
	if (value > CHIP_SIZE)
		errx(EXIT_USAGE, "%s is too large for a chip of %d bytes", text, CHIP_SIZE);
	return value;
}

static void read_file(struct call *call, const char *path)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;

	if (file)
		call->length = fread(call->data, 1, sizeof(call->data), file);
	if (!file || ferror(file))
		err(EXIT_FAILURE, "cannot read %s", path);
	if (call->length > CHIP_SIZE)
		errx(EXIT_FAILURE, "%s is larger than the whole chip; shorten it", path);
	fclose(file);
}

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

static void cmd_info(struct device *device, const struct call *call)
{
	static const char * const states[] = { "disarmed", "armed", "stored", "failed" };
	const struct m35_event_info *info = &device->info;
	const char *state = info->state <= M35_EVENT_FAILED ? states[info->state] : "unknown";
	bool answers = !(info->flags & M35_EVENT_INFO_NO_ANSWER);
	bool can_arm = info->flags & M35_EVENT_INFO_CAN_ARM;

	if (call->json) {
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

	printf("device:       %s%s\n", device->path, answers ? "" : " (the chip does not answer)");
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

static void cmd_resize(struct device *device, const struct call *call)
{
	struct m35_event_resize request = { .pages = call->number[0] };

	if (request.pages > MAX_PAGES)
		errx(EXIT_USAGE, "the event sector can have 0 to %d pages", MAX_PAGES);
	if (ioctl(device->fd, M35_EVENT_RESIZE, &request))
		device_fail(device, "resize");
}

static void need_range(const char *sector, size_t size, size_t offset, size_t length)
{
	if (offset + length > size)
		errx(EXIT_FAILURE, "%zu bytes at %zu do not fit the %s sector of %zu; %s",
		     length, offset, sector, size, "choose another place, or resize");
}

static void cmd_program(struct device *device, const struct call *call)
{
	device_need_sector(device);
	need_range("event", device->info.event_size, call->number[0], call->length);
	if (device_program(device, call->number[0], call->data, call->length))
		device_fail(device, "program");
}

static void cmd_erase(struct device *device, const struct call *call)
{
	struct m35_event_erase request = {
		.page = call->number[0],
		.flags = call->numbers ? 0 : M35_EVENT_ERASE_SECTOR,
	};
	uint32_t pages = device->info.event_size / device->info.page_size;

	device_need_sector(device);
	if (request.page >= pages)
		errx(EXIT_FAILURE, "the event sector has the pages 0 to %u only", pages - 1);
	if (ioctl(device->fd, M35_EVENT_ERASE, &request))
		device_fail(device, "erase");
}

static void cmd_commit(struct device *device, const struct call *call)
{
	struct m35_event_commit request = { .offset = call->number[0] };
	uint8_t sector[CHIP_SIZE], copy[CHIP_SIZE];
	size_t size = device->info.event_size;

	device_need_sector(device);
	need_range("data", device->info.data_size, request.offset, size);

	if (!call->force) {
		device_read_events(device, sector);
		device_read_data(device, request.offset, copy, size);
		if (log_is_better_copy(copy, sector, size))
			errx(EXIT_FAILURE, "%s; %s",
			     "the event sector is torn, and would overwrite whole records",
			     "after a cut commit run 'm35ctl erase', or add --force");
	}

	if (!ioctl(device->fd, M35_EVENT_COMMIT, &request))
		return;
	if (errno != ENODATA)
		device_fail(device, "commit");
	warnx("the event sector is empty; the data sector is left as it is");
}

static void cmd_append(struct device *device, const struct call *call)
{
	log_append(device, call->data, call->length);
}

static void cmd_arm(struct device *device, const struct call *call)
{
	log_arm(device, call->data, call->length);
}

static void cmd_disarm(struct device *device, const struct call *call)
{
	int state = ioctl(device->fd, M35_EVENT_DISARM, 0);

	(void)call;
	if (state < 0)
		device_fail(device, "disarm");
	device_report_outcome(state);
}

static void cmd_log(struct device *device, const struct call *call)
{
	size_t size = call->numbers == 2 ? call->number[1] : device->info.event_size;
	uint8_t sector[CHIP_SIZE];

	if (call->numbers < 2)
		device_need_sector(device);
	if (call->numbers) {
		need_range("data", device->info.data_size, call->number[0], size);
		device_read_data(device, call->number[0], sector, size);
	} else {
		device_read_events(device, sector);
	}
	log_print(sector, size, call->json);
}

static const struct command {
	const char *name;
	const char *takes;	/* n for a number, f for a file */
	int optional;		/* how many of those */
	bool changes;
	void (*run)(struct device *device, const struct call *call);
} commands[] = {
	{ "info", "", 0, false, cmd_info },
	{ "resize", "n", 0, true, cmd_resize },
	{ "program", "nf", 0, true, cmd_program },
	{ "erase", "n", 1, true, cmd_erase },
	{ "commit", "n", 0, true, cmd_commit },
	{ "append", "f", 0, true, cmd_append },
	{ "arm", "f", 0, true, cmd_arm },
	{ "disarm", "", 0, true, cmd_disarm },
	{ "log", "nn", 2, false, cmd_log },
	{ 0 }
};

static const struct command *parse_call(struct call *call, int count, char **words)
{
	const struct command *command = commands;
	int most;

	if (!count--)
		errx(EXIT_USAGE, "name a command; see 'm35ctl --help'");
	while (command->name && strcmp(command->name, words[0]))
		command++;
	if (!command->name)
		errx(EXIT_USAGE, "'%s' is no command; see 'm35ctl --help'", words[0]);

	most = strlen(command->takes);
	if (count > most || count < most - command->optional || (call->json && command->changes))
		errx(EXIT_USAGE, "wrong arguments for %s; see 'm35ctl --help'", command->name);

	for (int i = 0; i < count; i++) {
		if (command->takes[i] == 'n')
			call->number[call->numbers++] = parse_number(words[1 + i]);
		else
			read_file(call, words[1 + i]);
	}
	return command;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "force", no_argument, NULL, 'f' },
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, 'j' },
		{ 0 }
	};
	const struct command *command;
	struct call call = { 0 };
	const char *path = NULL;
	struct device device;
	int option;

	while ((option = getopt_long(argc, argv, "d:h", options, NULL)) != -1) {
		if (option == 'd')
			path = optarg;
		else if (option == 'j')
			call.json = true;
		else if (option == 'f')
			call.force = true;
		else if (option != 'h')
			errx(EXIT_USAGE, "see 'm35ctl --help'");
		else
			return fputs(usage, stdout) == EOF;
	}

	command = parse_call(&call, argc - optind, argv + optind);
	device_open(&device, path, command->changes);
	command->run(&device, &call);

	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot write the output");
	return EXIT_SUCCESS;
}
