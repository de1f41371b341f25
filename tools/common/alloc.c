// SPDX-License-Identifier: GPL-2.0-only
/* Memory for the programs. */

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "alloc.h"

int out_of_memory_status = EXIT_FAILURE;

static void *need_memory(void *memory)
{
	if (!memory)
		errx(out_of_memory_status, "out of memory");
	return memory;
}

void *reallocate(void *memory, size_t size)
{
	return need_memory(realloc(memory, size ?: 1));
}

/* Clearing it also makes the kernel hand it over now, and not halfway through a check. */
void *allocate(size_t size)
{
	void *memory = reallocate(NULL, size);

	explicit_bzero(memory, size);
	return memory;
}

char *format(const char *fmt, ...)
{
	va_list args;
	char *text;
	int len;

	va_start(args, fmt);
	len = vasprintf(&text, fmt, args);
	va_end(args);
	return need_memory(len < 0 ? NULL : text);
}
