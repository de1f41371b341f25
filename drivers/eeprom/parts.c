// SPDX-License-Identifier: GPL-2.0-only
/* The tables of parts and compatibles. */

#include <linux/module.h>
#include <linux/sizes.h>

#include "event.h"
#include "m95.h"

static const struct m95_cycle m95_write_cycle = {
	.opcode = M95_OP_WRITE,
};

static const struct m95_area m95_array = {
	.read_opcode = M95_OP_READ,
	.write = &m95_write_cycle,
};

static const struct m95_part_ops m95_ops = {
	.has_block_protection = true,
	.init = m95_protect_init,
	.locked_run = m95_locked_run,
};

static const struct m95_part_ops m35_ops = {
	.has_event_sector = true,
	.power_up = m35_release_reset,
	.check_id = m35_check_id,
	.init = m35_init,
	.add_device = m35_event_register,
	.check_reserved = m35_check_reserved,
	.power_fail = m35_store_record,
};

/* The part that a line of m95-family.h describes */
#define M95_FIGURES(title, bytes, page, address, ms, mhz, id_page)	\
	(&(const struct m95_part){					\
		.name = title,						\
		.size = bytes,						\
		.page_size = page,					\
		.addr_bytes = address,					\
		.cycle_us = (ms) * USEC_PER_MSEC,			\
		.max_hz = (mhz) * 1000000,				\
		.status_zeros = GENMASK(6, 4),				\
		.id_page_size = id_page,				\
		.array = &m95_array,					\
		.ops = &m95_ops,					\
	})

static const struct m95_part m35b32 = {
	.name = "M35B32",
	.size = SZ_4K,
	.page_size = M35_PAGE_SIZE,
	.addr_bytes = 2,
	.cycle_us = 5000,
	.max_hz = 20000000,
	.status_zeros = GENMASK(7, 6),
	.wp_guards_array = true,
	.reset_hides_cycle = true,
	.array = &m35_array,
	.ops = &m35_ops,
};

const struct of_device_id m95_of_match[] = {
#define M95_PART(id, ...) { .compatible = "st," id, .data = M95_FIGURES(__VA_ARGS__) },
#include "m95-family.h"
#undef M95_PART
	{ .compatible = "st,m35b32", .data = &m35b32 },
	{ }
};
MODULE_DEVICE_TABLE(of, m95_of_match);

const struct spi_device_id m95_spi_ids[] = {
#define M95_PART(id, ...) { id, (kernel_ulong_t)M95_FIGURES(__VA_ARGS__) },
#include "m95-family.h"
#undef M95_PART
	{ "m35b32", (kernel_ulong_t)&m35b32 },
	{ }
};
MODULE_DEVICE_TABLE(spi, m95_spi_ids);
