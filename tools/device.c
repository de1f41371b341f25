// SPDX-License-Identifier: GPL-2.0-only
/* Finding and reading the device, and explaining its errors. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "device.h"

static const char *advice(int error)
{
	switch (error) {
	case EACCES:
		return "run as root, or get access to the device";
	case EPERM:
		return "resizing needs CAP_SYS_ADMIN; run as root";
	case ENOENT:
		return "see 'ls /dev/m35-event*' for the devices";
	case ENOTTY:
		return "this is no M35B32 event device; see 'ls /dev/m35-event*'";
	case EROFS:
		return "raise the chip's W pin, or keep out of a read-only partition or node";
	case EAGAIN:
		return "the supply is failing; try again once the power-fail line is inactive";
	case EBUSY:
		return "the place is reserved for the armed record; run 'm35ctl disarm' first";
	case ENOTEMPTY:
		return "run 'm35ctl erase' first, or choose four-byte words that are erased";
	case EOPNOTSUPP:
		return "arming needs power-fail-gpios in the chip's node";
	case EIO:
	case ETIMEDOUT:
		return "check the chip's wiring and supply, and see dmesg";
	default:
		return "see dmesg";
	}
}

void device_fail(const struct device *device, const char *action)
{
	errx(EXIT_FAILURE, "%s: cannot %s: %s; %s", device->path, action,
	     errno == ENOTEMPTY ? "not erased" : strerror(errno), advice(errno));
}

/* For the state that an arm or a disarm has replaced */
void device_report_outcome(int state)
{
	if (state == M35_EVENT_STORED)
		warnx("the earlier record has been stored; see 'm35ctl log'");
	else if (state == M35_EVENT_FAILED)
		warnx("storing the earlier record failed; see dmesg and 'm35ctl log'");
}

static const char *only_device(void)
{
	glob_t found;

	if (glob("/dev/m35-event[0-9]*", 0, NULL, &found))
		errx(EXIT_FAILURE,
		     "there is no /dev/m35-eventN; load m95, and check the node st,m35b32");
	if (found.gl_pathc > 1)
		errx(EXIT_USAGE, "there are %zu devices; choose one, as in -d %s",
		     found.gl_pathc, found.gl_pathv[0]);
	return found.gl_pathv[0];
}

/* The lock keeps one m35ctl's reading and writing together. */
void device_open(struct device *device, const char *path, bool to_change)
{
	device->path = path ? path : only_device();
	device->fd = open(device->path, to_change ? O_RDWR : O_RDONLY);
	if (device->fd < 0)
		device_fail(device, "open it");
	if (flock(device->fd, to_change ? LOCK_EX : LOCK_SH))
		device_fail(device, "lock it");
	device_refresh(device);
}

void device_refresh(struct device *device)
{
	if (ioctl(device->fd, M35_EVENT_INFO, &device->info))
		device_fail(device, "ask for its state");
}

void device_need_sector(const struct device *device)
{
	if (device->info.flags & M35_EVENT_INFO_NO_ANSWER) {
		errno = EIO;
		device_fail(device, "reach the chip");
	}
	if (!device->info.event_size)
		errx(EXIT_FAILURE, "%s: there is no event sector; %srun 'm35ctl resize PAGES'",
		     device->path, device->info.flags & M35_EVENT_INFO_MAYBE_PROTECTED ?
		     "raise the W pin if it is low, since that hides the sector, or else " : "");
}

static bool read_exactly(int fd, uint8_t *buf, size_t size, size_t offset)
{
	ssize_t got = pread(fd, buf, size, offset);

	if (got >= 0)
		errno = EIO;
	return got == (ssize_t)size;
}

void device_read_events(const struct device *device, uint8_t *buf)
{
	if (!read_exactly(device->fd, buf, device->info.event_size, 0))
		device_fail(device, "read the event sector");
}

/* The event device does not show the data sector; the chip's eeprom file does. */
void device_read_data(const struct device *device, size_t offset, uint8_t *buf, size_t size)
{
	struct stat node;
	char path[64];
	int fd;

	if (device->info.flags & M35_EVENT_INFO_MAYBE_PROTECTED)
		warnx("if the W pin is low, it hides where the data sector starts; raise it");
	if (fstat(device->fd, &node))
		device_fail(device, "find its chip");
	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/device/eeprom",
		 major(node.st_rdev), minor(node.st_rdev));

	fd = open(path, O_RDONLY);
	if (fd < 0)
		err(EXIT_FAILURE, "the data sector needs root and CONFIG_NVMEM_SYSFS: %s", path);
	if (!read_exactly(fd, buf, size, device->info.event_size + offset))
		device_fail(device, "read the data sector");
	close(fd);
}

/* Returns as ioctl() does. */
int device_program(const struct device *device, size_t offset, const uint8_t *data, size_t size)
{
	struct m35_event_program request = {
		.offset = offset,
		.length = size,
		.data = (uintptr_t)data,
	};

	return ioctl(device->fd, M35_EVENT_PROGRAM, &request);
}
