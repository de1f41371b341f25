/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_PLATFORM_H
#define MEMCHIP_COMPAT_PLATFORM_H

#include <linux/platform_device.h>

/* A platform driver's remove() returned int before 6.11. */
#ifdef HAVE_VOID_PLATFORM_REMOVE
#define DEFINE_PLATFORM_REMOVE(fn) static void fn(struct platform_device *pdev)
#define platform_remove_ptr(fn) fn
#else
#define DEFINE_PLATFORM_REMOVE(fn)				\
	static int fn##_int(struct platform_device *pdev)	\
	{							\
		fn(pdev);					\
		return 0;					\
	}							\
	static_assert(true)
#define platform_remove_ptr(fn) fn##_int
#endif

#endif
