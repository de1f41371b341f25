// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ranges of read-only partitions. The MTD core guards only a partition's own
 * device, and an EEPROM has several other ways in.
 */

#include <linux/slab.h>

#include "array.h"

int m95_add_read_only(struct m95 *m95, u32 ofs, u32 len)
{
	struct m95_range *ranges;

	m95_lock(m95);
	ranges = krealloc(m95->read_only_ranges, (m95->read_only_count + 1) * sizeof(*ranges),
			  GFP_KERNEL);
	if (ranges) {
		ranges[m95->read_only_count++] = (struct m95_range){ ofs, ofs + len };
		m95->read_only_ranges = ranges;
	}
	m95_unlock(m95);
	return ranges ? 0 : -ENOMEM;
}

/* Is any byte of this range of the array in a read-only partition? */
bool m95_touches_read_only(const struct m95 *m95, u32 ofs, u32 len)
{
	unsigned int i;

	for (i = 0; i < m95->read_only_count; i++) {
		const struct m95_range *range = &m95->read_only_ranges[i];

		if (max(ofs, range->first) < min(ofs + len, range->end))
			return true;
	}
	return false;
}
