/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_MTD_H
#define MEMCHIP_COMPAT_MTD_H

#include <linux/mtd/mtd.h>
#include <linux/mtd/spi-nor.h>
#include <linux/of.h>

/* Since 5.12 */
#ifndef SPINOR_OP_SRSTEN
#define SPINOR_OP_SRSTEN	0x66
#define SPINOR_OP_SRST		0x99
#endif

/* The data of an OTP write became const in 5.13. */
#ifdef HAVE_CONST_OTP_WRITE
#define otp_data_const const
#else
#define otp_data_const
#endif

/*
 * MTD adds an nvmem device for each MTD device. In older kernels that one asks for
 * the node's wp-gpios, which the driver has claimed, and so the probe fails. Some
 * vendors' 5.10 do so although their nvmem core has ignore_wp.
 *
 * Call this for a chip whose node has no partitions. MTD then needs nothing else
 * from the node, and can do without it.
 */
static inline void mtd_hide_wp_gpios(struct mtd_info *mtd)
{
#if !defined(HAVE_NVMEM_IGNORE_WP) || !defined(HAVE_MTD_OTP_NVMEM)
	struct device_node *node = mtd_get_of_node(mtd);

	if (of_get_property(node, "wp-gpios", NULL) || of_get_property(node, "wp-gpio", NULL))
		mtd_set_of_node(mtd, NULL);
#endif
}

#endif
