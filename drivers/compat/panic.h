/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_COMPAT_PANIC_H
#define MEMCHIP_COMPAT_PANIC_H

#include <linux/kernel.h>
#include <linux/kmsg_dump.h>
#include <linux/notifier.h>

/* The list of panic notifiers was declared in kernel.h before 5.14. */
#ifdef HAVE_PANIC_NOTIFIER_H
#include <linux/panic_notifier.h>
#endif

/* The second argument of a dumper was only the reason before 6.12. */
#ifdef HAVE_KMSG_DUMP_DETAIL
#define kmsg_dump_cause struct kmsg_dump_detail *
#else
#define kmsg_dump_cause enum kmsg_dump_reason
#endif

#endif
