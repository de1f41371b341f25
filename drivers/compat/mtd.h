/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_MTD_H
#define MEMCHIP_COMPAT_MTD_H

#include <linux/mtd/mtd.h>
#include <linux/mtd/spi-nor.h>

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

#endif
