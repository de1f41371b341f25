// SPDX-License-Identifier: GPL-2.0-only
/*
 * commits SEED COUNT: cut the power COUNT times while a log is copied to a place
 * that is blank or holds an earlier log to be replaced. The same commit must
 * then work without force. With calibration values in the place, it must be refused.
 */

#include <m35log.h>

#include "target.h"

static struct m35log *recorder;
static unsigned int cuts;

static void insist(bool holds, const char *what)
{
	if (!holds)
		errx(1, "%s, at cut %u of seed %llu", what, cuts, (unsigned long long)seed);
}

static void write_log(void)
{
	unsigned int flags = below(3) ? 0 : M35LOG_ROTATE;
	uint8_t text[M35LOG_MAX_PAGE_DATA];

	for (uint32_t n = 1 + below(below(2) ? 3 : 12); n; n--) {
		size_t length = below(below(2) ? 30 : sizeof(text));
		int ret;

		memset(text, 'a' + below(26), length);
		ret = m35log_append(recorder, text, length, flags);
		insist(!ret || ret == -ENOSPC, strerror(-ret));
	}
}

/* Put text on blank cells somewhere in the place, and take it away again. */
static void try_over_data(uint32_t offset, unsigned int flags)
{
	static const char data[] = "gain=1.07";
	uint32_t length = sizeof(data) - 1, at = EVENT_SIZE + offset + below(EVENT_SIZE - length);

	read_cells(target.actual);
	for (uint32_t i = 0; i < length; i++)
		if (target.actual[at + i] != 0xff)
			return;

	insist(pwrite(target.array, data, length, at) == (ssize_t)length, "no array");
	insist(m35log_commit(recorder, offset, flags, NULL) == -EEXIST, "data is overwritten");
	set_cells(at, length, true);
}

static void cut_a_commit(void)
{
	uint32_t offset = below(2) ? below(9) * target.page : below(target.size - 2 * EVENT_SIZE);
	unsigned int flags = below(4) ? M35LOG_REPLACE : 0;
	uint8_t sector[EVENT_SIZE];
	int ret;

	set_cells(0, target.size, true);
	if (flags) {
		write_log();
		insist(!m35log_commit(recorder, offset, 0, NULL), "no first commit");
	}
	write_log();
	try_over_data(offset, flags);
	memcpy(sector, target.actual, EVENT_SIZE);

	emu_put(target.socket, "cut_percent", below(101));
	emu_put(target.socket, "cut_in_cycle", 1 + below(below(2) ? 2 : 5));
	ret = m35log_commit(recorder, offset, flags, NULL);
	emu_put(target.socket, "cut_in_cycle", 0);
	emu_put(target.socket, "vcc", 1);
	usleep(500);

	/* Once the erase has begun the copy is whole, and a repeat must leave it alone. */
	if (ret) {
		cuts++;
		read_cells(target.actual);
		ret = m35log_commit(recorder, offset, flags, NULL);
		insist(!ret || memcmp(target.actual, sector, EVENT_SIZE), "the repeat is refused");
	}
	read_cells(target.actual);
	insist(!memcmp(target.actual + EVENT_SIZE + offset, sector, EVENT_SIZE), "no whole copy");
}

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(2, "usage: commits SEED COUNT");
	init_target(argv[1]);
	insist(!m35log_open(&recorder, NULL, M35LOG_WRITE), "cannot open the log");

	while (cuts < number(argv[2]))
		cut_a_commit();
	printf("# %u commits cut and repeated\n", cuts);
	return 0;
}
