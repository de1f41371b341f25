/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MEMCHIP_HELPER_H
#define MEMCHIP_HELPER_H

#include <linux/compiler.h>

/*
 * The shared code is in headers so that no module needs another, not so that it
 * is inlined. A helper with many callers is marked with this in place of
 * "inline", and a file then has one copy of it.
 */
#define __memchip_helper	__attribute__((__noinline__, __unused__))

#endif
