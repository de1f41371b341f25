/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether a commit or a resize would lose anything. Both look at an image of the chip. */
#ifndef GUARD_H
#define GUARD_H

#include "m35log.h"

/* Addresses on the chip, without @end itself */
struct span {
	size_t start;
	size_t end;
};

int m35_guard_commit(const uint8_t *image, size_t size, size_t to, bool replace,
		     struct m35log_obstacle *obstacle);
struct span m35_guard_excess(const uint8_t *image, size_t size, size_t to);
int m35_guard_resize(const uint8_t *image, size_t start, size_t end,
		     struct m35log_obstacle *obstacle);

#endif
