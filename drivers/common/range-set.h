/* SPDX-License-Identifier: GPL-2.0-only */
/* A set of a chip's bytes, such as those that must not be written. */
#ifndef MEMCHIP_RANGE_SET_H
#define MEMCHIP_RANGE_SET_H

#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/types.h>

/* The bytes from @first up to, but without, @end */
struct byte_range {
	u32 first;
	u32 end;
};

static inline bool byte_ranges_overlap(struct byte_range a, struct byte_range b)
{
	return max(a.first, b.first) < min(a.end, b.end);
}

static inline bool byte_range_covers(struct byte_range outer, struct byte_range inner)
{
	return inner.first == inner.end || (outer.first <= inner.first && inner.end <= outer.end);
}

/**
 * struct range_set - any number of ranges; all zeros is the empty set
 * @edges: in rising order, the addresses at which a range begins and ends
 * @count: of those, and so always even
 */
struct range_set {
	u32 *edges;
	unsigned int count;
};

static inline void range_set_free(struct range_set *set)
{
	kfree(set->edges);
}

/* Make room for so many calls of range_set_assign(), which then cannot fail. */
static inline int range_set_reserve(struct range_set *set, unsigned int calls)
{
	u32 *edges = krealloc(set->edges, (set->count + 2 * calls) * sizeof(*edges), GFP_KERNEL);

	if (!edges)
		return -ENOMEM;
	set->edges = edges;
	return 0;
}

/* How many edges lie below @addr. If that is odd, the byte before @addr is in the set. */
static noinline __maybe_unused
unsigned int range_set_edges_below(const struct range_set *set, u32 addr)
{
	unsigned int i = 0;

	while (i < set->count && set->edges[i] < addr)
		i++;
	return i;
}

/* Put a range into the set, or take it out. */
static noinline __maybe_unused
void range_set_assign(struct range_set *set, struct byte_range range, bool member)
{
	unsigned int before = range_set_edges_below(set, range.first);
	unsigned int after = range_set_edges_below(set, range.end + 1);
	unsigned int n = 0;
	u32 edges[2];

	if (range.first == range.end)
		return;

	/*
	 * Remove the edges within the range. Each end of the range needs a new edge if
	 * the byte just outside it is in the set and the range is not, or the other way
	 * round.
	 */
	if (before % 2 != member)
		edges[n++] = range.first;
	if (after % 2 != member)
		edges[n++] = range.end;

	memmove(set->edges + before + n, set->edges + after, (set->count - after) * sizeof(u32));
	memcpy(set->edges + before, edges, n * sizeof(u32));
	set->count += before + n - after;
}

/*
 * Returns whether the byte at @ofs is in the set. @len is shortened so that the same
 * answer holds for all @len bytes from @ofs on.
 */
static inline bool range_set_run(const struct range_set *set, u32 ofs, u32 *len)
{
	unsigned int i = range_set_edges_below(set, ofs + 1);

	if (i < set->count)
		*len = min(*len, set->edges[i] - ofs);
	return i % 2;
}

/* Is any of these bytes in the set? */
static inline bool range_set_touches(const struct range_set *set, u32 ofs, u32 len)
{
	u32 run = len;

	return len && (range_set_run(set, ofs, &run) || run < len);
}

#endif
