/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef COMMON_MACROS_H
#define COMMON_MACROS_H

#define COUNT_OF(array)	(sizeof(array) / sizeof((array)[0]))
#define PRINTS(f, a)	__attribute__((format(printf, f, a)))

#endif
