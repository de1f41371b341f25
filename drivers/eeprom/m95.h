/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * ST M95640 and M35B32 SPI EEPROMs
 *
 * Three layers: the interfaces (nvmem, MTD, the event device), the page loop
 * in array.c, and single commands in command.c.
 */
#ifndef M95_H
#define M95_H

#include <linux/bits.h>
#include <linux/kref.h>
#include <linux/mtd/mtd.h>
#include <linux/rtmutex.h>
#include <linux/spi/spi-mem.h>

#include "../common/pace.h"

#define M95_MAX_PAGE_SIZE	256
#define M95_MAX_HZ		20000000
#define M95_CYCLE_US		5000

#define M95_OP_WRSR		0x01
#define M95_OP_WRITE		0x02
#define M95_OP_READ		0x03
#define M95_OP_WRDI		0x04
#define M95_OP_RDSR		0x05
#define M95_OP_WREN		0x06
#define M95_OP_WRITE_ID_PAGE	0x82
#define M95_OP_READ_ID_PAGE	0x83
#define M35_OP_PROGRAM		0x0a
#define M35_OP_RDID		0x9f
#define M35_OP_SECTOR_ERASE	0xd8
#define M35_OP_PAGE_ERASE	0xdb

#define M95_SR_WIP		BIT(0)
#define M95_SR_WEL		BIT(1)
#define M95_SR_BP		GENMASK(3, 2)
#define M95_SR_SRWD		BIT(7)
#define M35_SR_PAGES		GENMASK(5, 2)

#define M95_NO_ADDR		U32_MAX

/**
 * struct m95_part - one kind of chip
 * @name: for the log
 * @size: of the array
 * @page_size: most that one cycle writes
 * @status_zeros: status bits that always read as 0
 * @has_id_page: and the commands 82h and 83h
 * @has_event_sector: an M35B32. It has an ID, RESET and erase commands, and its
 *	BP bits size the event sector instead of protecting blocks.
 */
struct m95_part {
	const char *name;
	u32 size;
	u32 page_size;
	u8 status_zeros;
	bool has_id_page;
	bool has_event_sector;
};

/* The array or the ID page */
struct m95_area {
	u8 read_opcode;
	u8 write_opcode;
};

struct m95_counters {
	u64 write_cycles;
	u64 pages_skipped;
	u64 verify_failures;
	u64 timeouts;
};

/**
 * struct m95 - one chip
 * @mem: the bus
 * @dev: its device
 * @part: the kind of chip
 * @kref: for the bound driver, the nvmem device, and each open file
 * @read_only: the node says so
 * @skip_unchanged: compare before writing
 * @wp: the W pin, or NULL
 * @event: of an M35B32, else NULL
 * @mtd: the MTD device
 * @name: of @mtd
 * @lock: held for a whole request, and guards all that follows. An rt_mutex,
 *	so that the power-fail thread lends its priority to the holder.
 * @blocked: 0, or the error for all requests: suspended, or gone
 * @buf: a page, fit for DMA
 * @header: opcode and address, fit for DMA
 * @status: the last one read
 * @wp_releases: how many callers need W high
 * @doubt_until: a cycle may run until then, even with WIP clear
 * @pace: of the 5 ms cycles
 * @program_pace: of Page Program
 * @count: shown in debugfs
 */
struct m95 {
	struct spi_mem *mem;
	struct device *dev;
	const struct m95_part *part;
	struct kref kref;
	bool read_only;
	bool skip_unchanged;
	struct gpio_desc *wp;
	struct m35_event *event;
	struct mtd_info mtd;
	const char *name;

	struct rt_mutex lock;
	int blocked;
	u8 *buf;
	u8 *header;
	u8 status;
	unsigned int wp_releases;
	ktime_t doubt_until;
	struct pace pace;
	struct pace program_pace;
	struct m95_counters count;
};

static inline struct m95 *dev_to_m95(struct device *dev)
{
	return spi_mem_get_drvdata(dev_get_drvdata(dev));
}

static inline struct m95 *mtd_to_m95(struct mtd_info *mtd)
{
	return container_of(mtd, struct m95, mtd);
}

/* core.c */
void m95_put(void *data);

/* command.c: m95_begin() takes the lock unless it fails; the others need it */
int m95_begin(struct m95 *m95);
void m95_end(struct m95 *m95);
int m95_ready(struct m95 *m95);
int m95_check_alive(struct m95 *m95);
int m95_read_status(struct m95 *m95);
int m95_fetch(struct m95 *m95, u8 opcode, u32 addr, u32 len);
int m95_cycle(struct m95 *m95, u8 opcode, u32 addr, const u8 *data, u32 len);
void m95_release_wp(struct m95 *m95);
void m95_assert_wp(struct m95 *m95);

/* array.c: these need the lock */
extern const struct m95_area m95_array;
int m95_load(struct m95 *m95, const struct m95_area *area, u32 ofs, u8 *buf, u32 len);
int m95_compare(struct m95 *m95, const struct m95_area *area, u32 ofs, const u8 *data, u32 len);
int m95_verify(struct m95 *m95, const struct m95_area *area, u32 ofs, const u8 *data, u32 len);
int m95_send(struct m95 *m95, u8 opcode, u32 ofs, const u8 *data, u32 len);
int m95_store(struct m95 *m95, const struct m95_area *area, u32 ofs, const u8 *data, u32 len,
	      size_t *done);
/* and these take it */
int m95_read(struct m95 *m95, const struct m95_area *area, u32 ofs, u8 *buf, u32 len);
int m95_write(struct m95 *m95, u32 ofs, const u8 *data, u32 len, size_t *done);

/* protect.c */
int m95_check_writable(struct m95 *m95, u32 ofs, u32 len);
int m95_get_protection(struct m95 *m95);
int m95_set_protection(struct m95 *m95, unsigned int level);
void m95_add_lock_ops(struct mtd_info *mtd);

/* id-page.c */
void m95_add_otp_ops(struct mtd_info *mtd);

/* The interfaces; each lasts until the driver is unbound. */
int m95_nvmem_register(struct m95 *m95);
int m95_mtd_register(struct m95 *m95);

/* sysfs.c */
extern const struct attribute_group *m95_groups[];

#endif
