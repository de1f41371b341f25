/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * /dev/m35-eventN: the event sector of an ST M35B32 EEPROM
 *
 * The structures are the same for 32-bit and 64-bit programs. Reserved fields
 * and unknown flags must be zero, or the call fails with EINVAL. Every call but
 * M35_EVENT_INFO needs a file that is open for writing (EBADF). read() returns
 * the event sector. poll() gives POLLPRI while the state is M35_EVENT_STORED or
 * M35_EVENT_FAILED. An edge-triggered epoll for EPOLLIN wakes whenever the state
 * changes or the power-fail line fires, even with nothing armed.
 *
 * Errors that the calls share:
 *   EINVAL     the range is not inside its sector; nothing has changed
 *   EROFS      the W pin is low, the chip is read-only, or the range touches a
 *              read-only partition; nothing has changed
 *   EAGAIN     the supply is failing, so a resize, erase or commit must wait. A
 *              commit may have copied some pages, but has erased nothing.
 *   EBUSY      the range is reserved for the armed record; nothing has changed
 *   EIO        the chip did not answer, ignored the command or read back wrong
 *   ETIMEDOUT  the chip stayed busy
 *   ENODEV     the driver has been unbound
 */
#ifndef _UAPI_LINUX_M35_EVENT_H
#define _UAPI_LINUX_M35_EVENT_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* The W pin is low, and the sizes are those last seen. */
#define M35_EVENT_INFO_PROTECTED	(1U << 0)
/* The chip shows no event sector, as it would with W low. */
#define M35_EVENT_INFO_MAYBE_PROTECTED	(1U << 1)
/* The chip is read-only, by its node or by its nvmem device's force_ro. */
#define M35_EVENT_INFO_READ_ONLY	(1U << 2)
/* The node has power-fail-gpios. */
#define M35_EVENT_INFO_CAN_ARM		(1U << 3)
/* The chip does not answer, and the sizes are those last seen. */
#define M35_EVENT_INFO_NO_ANSWER	(1U << 4)
/* The power-fail line is active. */
#define M35_EVENT_INFO_POWER_FAIL	(1U << 5)
/* The power-fail line cannot be read, so it may be active. */
#define M35_EVENT_INFO_LINE_UNKNOWN	(1U << 6)

/* pread() at this position returns the armed record's bytes, or none if disarmed. */
#define M35_EVENT_RECORD_POS		0x10000

#define M35_EVENT_DISARMED		0
#define M35_EVENT_ARMED			1
#define M35_EVENT_STORED		2
/* The record could not be stored. It is still armed, for the next edge. */
#define M35_EVENT_FAILED		3

/**
 * struct m35_event_info - result of M35_EVENT_INFO
 * @event_size: bytes in the event sector, which starts at chip address 0
 * @data_size: bytes in the data sector, which follows it
 * @page_size: bytes in a page
 * @flags: M35_EVENT_INFO_*
 * @state: M35_EVENT_DISARMED, _ARMED, _STORED or _FAILED
 * @error: for M35_EVENT_FAILED, the reason as a positive errno
 * @armed_offset: place of the record, unless disarmed
 * @armed_length: its length
 * @armed_tag: its tag
 * @power_failures: how often the power-fail line has fired since the probe
 * @reserved: zero
 */
struct m35_event_info {
	__u32 event_size;
	__u32 data_size;
	__u32 page_size;
	__u32 flags;
	__u32 state;
	__u32 error;
	__u32 armed_offset;
	__u32 armed_length;
	__aligned_u64 armed_tag;
	__u32 power_failures;
	__u32 reserved[5];
};

/**
 * struct m35_event_resize - argument of M35_EVENT_RESIZE
 * @pages: in the event sector, 0 to 15
 * @flags: zero
 * @reserved: zero
 *
 * Moves the boundary and erases nothing. Needs CAP_SYS_ADMIN (EPERM), and fails
 * with EBUSY unless disarmed.
 */
struct m35_event_resize {
	__u32 pages;
	__u32 flags;
	__u32 reserved[2];
};

/**
 * struct m35_event_program - argument of M35_EVENT_PROGRAM
 * @offset: in the event sector
 * @length: of the data
 * @data: its address
 * @flags: zero
 * @reserved: zero
 *
 * Takes about 1 ms for each page. Fails with ENOTEMPTY, before changing
 * anything, if an aligned four-byte word that the range touches is not erased.
 */
struct m35_event_program {
	__u32 offset;
	__u32 length;
	__aligned_u64 data;
	__u32 flags;
	__u32 reserved[3];
};

/* Erase the whole event sector. */
#define M35_EVENT_ERASE_SECTOR		(1U << 0)

/**
 * struct m35_event_erase - argument of M35_EVENT_ERASE
 * @page: of the event sector; zero with M35_EVENT_ERASE_SECTOR
 * @flags: M35_EVENT_ERASE_*
 * @reserved: zero
 */
struct m35_event_erase {
	__u32 page;
	__u32 flags;
	__u32 reserved[2];
};

/**
 * struct m35_event_commit - argument of M35_EVENT_COMMIT
 * @offset: counted from the start of the data sector
 * @flags: zero
 * @reserved: zero
 *
 * Copies the whole event sector to @offset, verifies the copy, and only then
 * erases the event sector. Fails with EBUSY unless disarmed, and with ENODATA if
 * the event sector is blank.
 */
struct m35_event_commit {
	__u32 offset;
	__u32 flags;
	__u32 reserved[2];
};

/**
 * struct m35_event_arm - argument of M35_EVENT_ARM
 * @offset: in the event sector
 * @length: of the record; at least 1, and all within one page
 * @data: its address
 * @tag: any value, for M35_EVENT_INFO to return
 * @flags: zero
 * @reserved: zero
 *
 * Stages a record for the driver to program when the power-fail line fires, or
 * at once if the line is active already. The place must be erased (ENOTEMPTY),
 * and stays reserved until M35_EVENT_DISARM or the next M35_EVENT_ARM, even
 * after the record is stored. A call that fails leaves the earlier record as it
 * was. Without power-fail-gpios it fails with EOPNOTSUPP.
 *
 * On success it returns the state that it has replaced, so no outcome is lost.
 */
struct m35_event_arm {
	__u32 offset;
	__u32 length;
	__aligned_u64 data;
	__aligned_u64 tag;
	__u32 flags;
	__u32 reserved[3];
};

#define M35_EVENT_IOC_MAGIC	0xE9

#define M35_EVENT_INFO		_IOR(M35_EVENT_IOC_MAGIC, 0, struct m35_event_info)
#define M35_EVENT_RESIZE	_IOW(M35_EVENT_IOC_MAGIC, 1, struct m35_event_resize)
#define M35_EVENT_PROGRAM	_IOW(M35_EVENT_IOC_MAGIC, 2, struct m35_event_program)
#define M35_EVENT_ERASE		_IOW(M35_EVENT_IOC_MAGIC, 3, struct m35_event_erase)
#define M35_EVENT_COMMIT	_IOW(M35_EVENT_IOC_MAGIC, 4, struct m35_event_commit)
#define M35_EVENT_ARM		_IOW(M35_EVENT_IOC_MAGIC, 5, struct m35_event_arm)
/* Its argument must be 0. It returns the state before: was the record stored after all? */
#define M35_EVENT_DISARM	_IO(M35_EVENT_IOC_MAGIC, 6)

#endif /* _UAPI_LINUX_M35_EVENT_H */
