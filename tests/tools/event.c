// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ioctls of /dev/m35-event0 without m35ctl's checks in front of them.
 *
 *   event program|arm OFFSET    with standard input as the data
 *   event replace MICROSECONDS  arm at 0, with the power failing that far into the call
 *   event erase-page|erase-sector|commit|resize NUMBER
 *   event poll MILLISECONDS     prints "pri", "hup" or "none"
 *   event info                  prints the flags in hex, and the count of power failures
 *   event refuse                bad calls, each of which must get its error
 */

#include <linux/m35-event.h>
#include <poll.h>
#include <stddef.h>
#include <sys/mman.h>

#include "tool.h"

#define DEVICE	"/dev/m35-event0"

/* The numbers are the ABI, and hold the sizes of the structures. */
_Static_assert(M35_EVENT_INFO == 0x8040e900, "INFO");
_Static_assert(M35_EVENT_RESIZE == 0x4010e901, "RESIZE");
_Static_assert(M35_EVENT_PROGRAM == 0x4020e902, "PROGRAM");
_Static_assert(M35_EVENT_ERASE == 0x4010e903, "ERASE");
_Static_assert(M35_EVENT_COMMIT == 0x4010e904, "COMMIT");
_Static_assert(M35_EVENT_ARM == 0x4028e905, "ARM");
_Static_assert(M35_EVENT_DISARM == 0x0000e906, "DISARM");
_Static_assert(offsetof(struct m35_event_info, armed_tag) == 32, "armed_tag");

static uint8_t data[8192];
static int fd, wrong;

static void expect(int line, int on, int error, unsigned long request, void *arg)
{
	errno = 0;
	if (ioctl(on, request, arg) < 0 && errno == error)
		return;
	warn("line %d: expected '%s', got", line, strerror(error));
	wrong = 1;
}

#define REFUSED(error, request, type, ...) \
	expect(__LINE__, fd, error, request, &(struct m35_event_##type){ __VA_ARGS__ })

/* For a chip with an erased event sector of four pages. */
static void refuse_ranges(uint64_t at)
{
	static const uint32_t ranges[][2] = {
		{ 1024, 1 }, { 1023, 2 }, { 1025, 0 }, { 0, 1025 }, { 0, UINT32_MAX },
		{ UINT32_MAX, 1 }, { UINT32_MAX - 3, 8 }, { 0x10000, 4 }, { 4, UINT32_MAX - 3 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
		REFUSED(EINVAL, M35_EVENT_PROGRAM, program, ranges[i][0], ranges[i][1], at);
		REFUSED(EINVAL, M35_EVENT_ARM, arm, ranges[i][0], ranges[i][1], at);
	}
	REFUSED(EINVAL, M35_EVENT_ARM, arm, 0, 0, at);
	REFUSED(EINVAL, M35_EVENT_ARM, arm, 0, 257, at);
	REFUSED(EINVAL, M35_EVENT_ARM, arm, 252, 8, at);
	REFUSED(EINVAL, M35_EVENT_RESIZE, resize, 16);
	REFUSED(EINVAL, M35_EVENT_RESIZE, resize, 0x1000004);
	REFUSED(EINVAL, M35_EVENT_ERASE, erase, 4);
	REFUSED(EINVAL, M35_EVENT_ERASE, erase, 0x1000000);
	REFUSED(EINVAL, M35_EVENT_ERASE, erase, 1, M35_EVENT_ERASE_SECTOR);
	REFUSED(EINVAL, M35_EVENT_COMMIT, commit, 2049);
	REFUSED(EINVAL, M35_EVENT_COMMIT, commit, UINT32_MAX - 1023);
}

static void refuse_unknown_bits(uint64_t at)
{
	REFUSED(EINVAL, M35_EVENT_RESIZE, resize, 1, .flags = 1);
	REFUSED(EINVAL, M35_EVENT_RESIZE, resize, 1, .reserved[1] = 1);
	REFUSED(EINVAL, M35_EVENT_PROGRAM, program, 0, 4, at, .flags = 1);
	REFUSED(EINVAL, M35_EVENT_PROGRAM, program, 0, 4, at, .reserved[2] = 1);
	REFUSED(EINVAL, M35_EVENT_ERASE, erase, .flags = 2);
	REFUSED(EINVAL, M35_EVENT_ERASE, erase, .reserved[1] = 1);
	REFUSED(EINVAL, M35_EVENT_COMMIT, commit, .flags = 1);
	REFUSED(EINVAL, M35_EVENT_COMMIT, commit, .reserved[1] = 1);
	REFUSED(EINVAL, M35_EVENT_ARM, arm, 0, 4, at, .flags = 1);
	REFUSED(EINVAL, M35_EVENT_ARM, arm, 0, 4, at, .reserved[2] = 1);
	expect(__LINE__, fd, EINVAL, M35_EVENT_DISARM, data);
	expect(__LINE__, fd, ENOTTY, _IO(M35_EVENT_IOC_MAGIC, 7), NULL);
	expect(__LINE__, fd, ENOTTY, _IOW(M35_EVENT_IOC_MAGIC, 2, uint32_t), data);
	expect(__LINE__, fd, ENOTTY, MEMERASE, data);
}

static void refuse_pointers_and_readers(void)
{
	static const unsigned long changes[] = {
		M35_EVENT_RESIZE, M35_EVENT_PROGRAM, M35_EVENT_ERASE, M35_EVENT_COMMIT,
		M35_EVENT_ARM,
	};
	uint8_t *page = mmap(NULL, 8192, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	int reader = open_or_die(DEVICE, O_RDONLY);
	uint8_t *cut_short = page + 4096 - 4;

	munmap(page + 4096, 4096);
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		expect(__LINE__, fd, EFAULT, changes[i], NULL);
		expect(__LINE__, fd, EFAULT, changes[i], cut_short);
		expect(__LINE__, reader, EBADF, changes[i], data);
	}
	expect(__LINE__, reader, EBADF, M35_EVENT_DISARM, NULL);
	expect(__LINE__, fd, EFAULT, M35_EVENT_INFO, page);
	REFUSED(EFAULT, M35_EVENT_PROGRAM, program, 0, 8, (uintptr_t)cut_short);
	REFUSED(EFAULT, M35_EVENT_PROGRAM, program, 0, 8, 1ULL << 52 | (uintptr_t)data);
	REFUSED(EFAULT, M35_EVENT_ARM, arm, 0, 8, 0);
}

static int wait_for_outcome(int ms)
{
	struct pollfd wanted = { .fd = fd, .events = POLLPRI };

	if (poll(&wanted, 1, ms) < 0)
		return -1;
	return puts(wanted.revents & POLLHUP ? "hup" : wanted.revents & POLLPRI ? "pri" : "none");
}

static int call(const char *name, uint32_t n)
{
	uintptr_t at = (uintptr_t)data;

	if (!strcmp(name, "poll"))
		return wait_for_outcome(n);
	if (!strcmp(name, "resize"))
		return ioctl(fd, M35_EVENT_RESIZE, &(struct m35_event_resize){ n });
	if (!strcmp(name, "commit"))
		return ioctl(fd, M35_EVENT_COMMIT, &(struct m35_event_commit){ n });
	if (!strcmp(name, "erase-page"))
		return ioctl(fd, M35_EVENT_ERASE, &(struct m35_event_erase){ n });
	if (!strcmp(name, "erase-sector"))
		return ioctl(fd, M35_EVENT_ERASE,
			     &(struct m35_event_erase){ n, M35_EVENT_ERASE_SECTOR });
	if (!strcmp(name, "program"))
		return ioctl(fd, M35_EVENT_PROGRAM,
			     &(struct m35_event_program){ n, fread(data, 1, 4096, stdin), at });
	if (!strcmp(name, "replace")) {
		struct m35_event_arm arm = { 0, fread(data, 1, 4096, stdin), at };

		emu_put("spi2", "power_fail_in_us", n);
		return ioctl(fd, M35_EVENT_ARM, &arm);
	}
	if (!strcmp(name, "arm"))
		return ioctl(fd, M35_EVENT_ARM,
			     &(struct m35_event_arm){ n, fread(data, 1, 4096, stdin), at });
	errx(2, "no such ioctl: %s", name);
}

static int print_info(void)
{
	struct m35_event_info info;

	if (ioctl(fd, M35_EVENT_INFO, &info))
		err(1, "info");
	printf("%#x %u\n", info.flags, info.power_failures);
	return 0;
}

int main(int argc, char **argv)
{
	fd = open_or_die(DEVICE, O_RDWR);
	if (argc == 2 && !strcmp(argv[1], "refuse")) {
		refuse_ranges((uintptr_t)data);
		refuse_unknown_bits((uintptr_t)data);
		refuse_pointers_and_readers();
		return wrong;
	}
	if (argc == 2 && !strcmp(argv[1], "info"))
		return print_info();
	if (argc != 3)
		errx(2, "usage: event CALL NUMBER");
	if (call(argv[1], number(argv[2])) < 0)
		err(1, "%s", argv[1]);
	return 0;
}
