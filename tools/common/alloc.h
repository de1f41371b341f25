/* SPDX-License-Identifier: GPL-2.0-only */
/* Memory for the programs. These end the program if there is none, so not for the library. */
#ifndef COMMON_ALLOC_H
#define COMMON_ALLOC_H

#include <stddef.h>

#include "macros.h"

/* The exit status for that case, unless the program sets another */
extern int out_of_memory_status;

void *allocate(size_t size);
void *reallocate(void *memory, size_t size);
PRINTS(1, 2) char *format(const char *fmt, ...);

#endif
