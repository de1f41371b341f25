// SPDX-License-Identifier: GPL-2.0-only
/*
 * random SEED COUNT: that many operations through every interface, from several
 * processes. Each locks only the region that it works on, so the driver sees
 * them overlap. The seed fixes each process's choices, but not their order.
 */

#include <pthread.h>
#include <sys/wait.h>

#include "target.h"

#define PROCESSES	4
#define MAX_REGIONS	8

static pthread_mutex_t *locks;
static uint32_t regions, region_size;

static bool is_erased(const struct op *op)
{
	for (uint32_t at = op->offset / 4 * 4; at < (op->offset + op->length + 3) / 4 * 4; at++)
		if (target.expected[at] != 0xff)
			return false;
	return true;
}

static enum op_kind choose_kind(uint32_t region)
{
	uint32_t dice = below(1000);

	if (target.events && !region && dice >= 850)
		return dice >= 990 ? ERASE_EVENTS : PROGRAM;
	/* Erasing and checking a sector of the A29512A takes as long as many writes. */
	return dice < (target.block > 4096 ? 2 : 30) ? ERASE : dice < 350 ? WRITE : READ;
}

static void one_operation(void)
{
	uint32_t region = below(regions);
	bool should_work;
	struct op op;

	pthread_mutex_lock(&locks[region]);
	choose(&op, choose_kind(region), region * region_size, region_size,
	       below(30) ? 12 : 2 * target.page);
	if (op.kind == READ && target.events && !region && below(2))
		op.fd = target.event;

	should_work = op.kind != PROGRAM || is_erased(&op);
	require(run(&op) == should_work && (should_work || errno == ENOTEMPTY), &op,
		"wrong result");
	if (should_work)
		apply(&op);
	pthread_mutex_unlock(&locks[region]);

	if (!target.events && !below(200))
		require(!range_ioctl(target.mtd, MEMISLOCKED, 0, target.size), &op, "locked");
}

int main(int argc, char **argv)
{
	pthread_mutexattr_t shared;
	int status, failed = 0;

	if (argc != 3)
		errx(2, "usage: random SEED COUNT");
	init_target(argv[1]);
	region_size = target.events ? EVENT_SIZE : target.size / MAX_REGIONS;
	if (region_size < target.block)
		region_size = target.block;
	regions = target.size / region_size;

	locks = mmap(NULL, MAX_REGIONS * sizeof(*locks), PROT_READ | PROT_WRITE,
		     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	pthread_mutexattr_init(&shared);
	pthread_mutexattr_setpshared(&shared, PTHREAD_PROCESS_SHARED);
	pthread_mutexattr_setrobust(&shared, PTHREAD_MUTEX_ROBUST);
	for (uint32_t i = 0; i < regions; i++)
		pthread_mutex_init(&locks[i], &shared);

	for (int i = 0; i < PROCESSES; i++) {
		if (fork())
			continue;
		state = seed * PROCESSES + i;
		for (uint64_t n = number(argv[2]) / PROCESSES; n; n--)
			one_operation();
		return 0;
	}
	while (wait(&status) > 0)
		failed |= status;

	judge(&(struct op){ .kind = READ }, false);
	printf("# %s operations\n", argv[2]);
	return !!failed;
}
