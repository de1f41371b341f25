// SPDX-License-Identifier: GPL-2.0-only
/*
 * faults SEED WHAT: let the Nth of something fail, for every N.
 *
 *   transfers    of each operation and of probe, before or after reaching the chip
 *   wp           the pin falls after the Nth bus byte of each operation
 *   allocations  of probe; needs the debug kernel
 */

#include "target.h"

static unsigned int injected;

static void check_that_all_is_well(void)
{
	struct op op;

	stage(&op, WRITE);
	require(run(&op), &op, "the next operation failed");
	judge(&op, true);
}

/* Returns whether the Nth came at all. */
static bool run_with_fault(enum op_kind kind, const char *folder, const char *counter,
			   unsigned int n, int right_error)
{
	bool succeeded, struck;
	struct op op;
	int error;

	state = seed + kind;
	stage(&op, kind);
	/* An EEPROM would skip what an earlier try has written. */
	if (target.eeprom && (kind == WRITE || kind == COMMIT))
		set_cells(op.offset, op.length, false);
	emu_put(folder, counter, n);
	succeeded = run(&op);
	error = errno;
	struck = !emu_get(folder, counter);
	emu_put(folder, counter, 0);
	emu_put(target.socket, "wp", 1);

	/* Whatever the chip is still doing, the driver must wait for it. */
	state += n;
	require(pread(target.mtd, target.actual, 1, 0) == 1, &op, "the next read failed");
	errno = error;
	require(succeeded || (struck && error == right_error), &op, "wrong error");
	judge(&op, succeeded);
	check_that_all_is_well();
	injected += struck;
	return struck;
}

static void sweep_operations(const char *folder, const char *counter, int right_error)
{
	if (target.eeprom)
		set_cells(0, target.size, false);

	for (enum op_kind kind = 0; kind < KINDS; kind++) {
		unsigned int n = 1;

		/* Between the commands of a long operation, one byte is like the next. */
		while (applies(kind) && run_with_fault(kind, folder, counter, n, right_error))
			n += n < 30 || right_error == ECOMM ? 1 : 37;
	}
}

static void finish_probe(bool bound, int right_error)
{
	if (!bound && errno != right_error)
		err(1, "probe gave the wrong error at fault %u", injected);
	if (!bound && change_binding("bind") < 0)
		err(1, "no probe after fault %u", injected);
	open_target();
	check_that_all_is_well();
}

static void sweep_probe_transfers(void)
{
	for (unsigned int n = 1, struck = 1; struck; n++, injected += struck) {
		bool bound;
		int error;

		close_target();
		change_binding("unbind");
		emu_put("controller", "fail_transfer", n);
		bound = change_binding("bind") > 0;
		error = errno;
		struck = !emu_get("controller", "fail_transfer");
		emu_put("controller", "fail_transfer", 0);
		errno = error;
		finish_probe(bound, ECOMM);
	}
}

static void sweep_probe_allocations(void)
{
	int nth = open_or_die("/proc/self/fail-nth", O_RDWR), bind = open_binding("bind");
	const char *device = setting("DEVICE");

	close_target();
	for (unsigned int n = 1, struck = 1; struck; n++, injected += struck) {
		char text[16];
		bool bound;
		int error;

		change_binding("unbind");
		if (pwrite(nth, text, sprintf(text, "%u", n), 0) < 0)
			err(2, "fail-nth");
		bound = write(bind, device, strlen(device)) > 0;
		error = errno;
		struck = pread(nth, text, sizeof(text), 0) > 0 && text[0] == '0';
		if (pwrite(nth, "0", 1, 0) < 0)
			err(2, "fail-nth");

		/* The core says EINVAL for a lost device name, and EBUSY for a lost region. */
		if (!bound && error != ENOMEM && error != EINVAL && error != EBUSY)
			errx(1, "allocation %u: probe gave %s", n, strerror(error));
		/* Where the core goes on without a device node, only a new probe makes one. */
		if (bound)
			change_binding("unbind");
		errno = 0;
		finish_probe(false, 0);
		close_target();
	}
}

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(2, "usage: faults SEED transfers|wp|allocations");
	init_target(argv[1]);

	if (!strcmp(argv[2], "wp")) {
		sweep_operations(target.socket, "wp_low_after", EROFS);
	} else if (!strcmp(argv[2], "allocations")) {
		sweep_probe_allocations();
	} else {
		sweep_operations("controller", "fail_transfer", ECOMM);
		sweep_probe_transfers();
	}
	printf("# %u faults\n", injected);
	return !injected;
}
