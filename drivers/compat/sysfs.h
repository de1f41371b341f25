/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_SYSFS_H
#define MEMCHIP_COMPAT_SYSFS_H

#include <linux/sysfs.h>

/* The callbacks and lists of binary attributes became const in 6.16. */
#ifdef HAVE_CONST_BIN_ATTRIBUTE
#define bin_attr_const const
#else
#define bin_attr_const
#endif

#endif
