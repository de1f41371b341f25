// SPDX-License-Identifier: GPL-2.0-only
/*
 * cuts SEED COUNT: cut the power COUNT times, after a random bus byte or at a
 * random moment of a cycle, and check what is left after a new probe.
 */

#include <poll.h>

#include "target.h"

/* The longest that a record may take, behind another cycle */
#define RESCUE_US	6500

static void plan_cut(const struct op *op)
{
	uint32_t bytes = op->kind == COMMIT ? 5500 : op->kind == ERASE ? 100 : 4 * op->length + 20;

	emu_put(target.socket, "floating", below(2) ? 0xff : 0);
	if (below(2)) {
		emu_put(target.socket, "cut_after", 1 + below(bytes));
	} else {
		emu_put(target.socket, "cut_percent", below(101));
		emu_put(target.socket, "cut_in_cycle", 1 + below(op->kind == COMMIT ? 6 : 3));
	}
}

/* Returns whether the power had been cut. */
static bool power_up(const struct op *op)
{
	bool was_cut = !emu_get(target.socket, "vcc");

	emu_put(target.socket, "cut_after", 0);
	emu_put(target.socket, "cut_in_cycle", 0);
	if (!was_cut)
		return false;

	close_target();
	change_binding("unbind");
	emu_put(target.socket, "vcc", 1);
	usleep(500);
	require(change_binding("bind") > 0, op, "no probe after the cut");
	open_target();
	return true;
}

static bool cut_an_operation(enum op_kind kind)
{
	bool succeeded, was_cut;
	struct op op;
	int error;

	stage(&op, kind);
	plan_cut(&op);
	succeeded = run(&op);
	error = errno;
	was_cut = power_up(&op);
	errno = error;
	require(succeeded || (was_cut && error == EIO), &op, "wrong error");
	judge(&op, succeeded);
	return was_cut;
}

/* The power-fail line fires, perhaps during a write, and the supply lasts a little. */
static void cut_a_rescue(void)
{
	uint32_t hold_up_us = 100 + below(8000);
	struct m35_event_info info;
	struct op record, bulk;
	struct m35_event_arm arm = { .data = (uintptr_t)record.data };
	bool wrote;

	set_cells(0, EVENT_SIZE, true);
	choose(&record, PROGRAM, below(4) * target.page, target.page, target.page);
	choose(&bulk, below(2) ? WRITE : READ, EVENT_SIZE, target.size - EVENT_SIZE, MAX_DATA);
	arm.offset = record.offset;
	arm.length = record.length;
	require(!ioctl(target.event, M35_EVENT_ARM, &arm), &record, "cannot arm");

	emu_put(target.socket, "floating", below(2) ? 0xff : 0);
	emu_put(target.socket, "hold_up_us", hold_up_us);
	emu_put(target.socket, "power_fail_in_us", below(10000));
	wrote = run(&bulk) && bulk.kind == WRITE;
	usleep(20000);
	require(!ioctl(target.event, M35_EVENT_INFO, &info), &record, "no outcome");
	emu_put(target.socket, "power_fail", 1);
	require(power_up(&record), &record, "the power stayed on");

	read_cells(target.actual);
	if (wrote)
		apply(&bulk);
	else if (bulk.kind == WRITE)
		accept(bulk.offset, bulk.length);
	judge(&record, info.state == M35_EVENT_STORED || hold_up_us >= RESCUE_US);
}

int main(int argc, char **argv)
{
	uint64_t count = 0;

	if (argc != 3)
		errx(2, "usage: cuts SEED COUNT");
	init_target(argv[1]);

	while (count < number(argv[2])) {
		enum op_kind kind = below(KINDS);

		/* A read is no test of a cut; on an M35B32 a rescue takes its turn. */
		if (kind == READ && target.events) {
			cut_a_rescue();
			count++;
		} else if (kind != READ && applies(kind)) {
			count += cut_an_operation(kind);
		}
	}
	printf("# %llu power cuts\n", (unsigned long long)count);
	return 0;
}
