// SPDX-License-Identifier: GPL-2.0-only
/*
 * brownouts SEED COUNT LEAST-US [OPTION]...: let the supply of an EEPROM fail COUNT
 * times, at a random moment of a write, an erase or a commit. It lasts LEAST-US or
 * longer after the edge, and at least every other node promises that time.
 *
 *   busy       the work competes for the CPU with an ordinary and a real-time task
 *   neighbour  and for the bus with one that talks to the flash in spi0
 *   pieces     the controller needs several cycles for a page, and the supply may
 *              stop it between two
 *   no-record  the controller cannot send one
 *
 * No page may be torn, no acknowledged byte lost, and an armed record is stored.
 *
 * Standard input is the overlay for the chip, with "???" as its st,hold-up-us.
 */

#include <endian.h>
#include <sched.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "target.h"

#define MOST_EXTRA_US	25000

static uint8_t blob[4096], *before;
static size_t blob_size;
static uint8_t *promise;
static unsigned int stopped, records;
static bool busy, neighbour, pieces, no_record;
static pid_t rivals[3];
static unsigned int rival_count;

static void give_up(const char *what)
{
	warn("%s", what);
	kill(getppid(), SIGTERM);
	_exit(2);
}

/* No-ops cost the guest its time, and the host next to nothing. */
static void spin_for(uint64_t us)
{
	uint64_t end = now_ns() + us * 1000;

	while (now_ns() < end)
		for (int i = 0; i < 200; i++)
			asm volatile(".rept 250\nnop\n.endr");
}

static void spin(void)
{
	spin_for(UINT32_MAX);
}

/* Its pauses are about as long as the commands around a cycle, so it often cuts into one. */
static void preempt(void)
{
	if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }))
		give_up("SCHED_FIFO");
	for (;;) {
		usleep(below(200 + 6 * target.page));
		spin_for(below(8000));
	}
}

static void read_flash(void)
{
	int flash = open("/dev/mtd1", O_RDONLY);

	while (pread(flash, before, target.size, 0) > 0)
		;
	give_up("the flash");
}

static void start_rival(void (*work)(void))
{
	pid_t pid = fork();

	if (pid < 0)
		err(2, "fork");
	if (!pid) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		work();
	}
	rivals[rival_count++] = pid;
}

static void start_rivals(void)
{
	if (neighbour)
		start_rival(read_flash);
	if (busy) {
		start_rival(spin);
		start_rival(preempt);
	}
}

static void stop_rivals(void)
{
	for (unsigned int i = 0; i < rival_count; i++)
		kill(rivals[i], SIGKILL);
	for (; rival_count; rival_count--)
		wait(NULL);
}

static void plug(uint32_t promised_us)
{
	int overlay = emu_open(".", "overlay", O_WRONLY);
	uint32_t cell = htobe32(promised_us);

	memcpy(promise, &cell, sizeof(cell));
	if (write(overlay, blob, blob_size) != (ssize_t)blob_size || close(overlay))
		err(2, "overlay");
}

/* Anything but a commit, which needs all of the event sector, has a record beside it. */
static bool add_record(struct op *record, const struct op *op)
{
	struct m35_event_arm request = { .data = (uintptr_t)record->data };

	if (!target.events || no_record || op->kind == COMMIT)
		return false;

	set_cells(0, target.page, true);
	choose(record, PROGRAM, 0, target.page, target.page);
	if (below(2)) {
		record->offset = 0;
		record->length = target.page;
		random_bytes(&state, record->data, record->length);
	}
	request.offset = record->offset;
	request.length = record->length;
	require(!ioctl(target.event, M35_EVENT_ARM, &request), record, "cannot arm");
	return true;
}

static void choose_work(struct op *op)
{
	static const enum op_kind kinds[] = { WRITE, ERASE, WRITE, COMMIT, ERASE_EVENTS };
	uint32_t from = target.events ? target.page : 0;
	uint32_t most = 8 * target.page < MAX_DATA ? 8 * target.page : MAX_DATA;

	set_cells(0, target.size, false);
	choose(op, kinds[below(target.events ? 5 : 3)], from, target.size - from, most);
	if (op->kind == ERASE_EVENTS) {
		op->offset = target.page;
		op->length = target.page;
	}
}

/* Returns how many bytes of @op the driver has acknowledged. */
static uint32_t attempt(struct op *op)
{
	struct m35_event_erase second_page = { .page = 1 };
	ssize_t count;

	errno = 0;
	if (op->kind == WRITE) {
		count = pwrite(op->fd, op->data, op->length, op->offset);
		return count < 0 ? 0 : count;
	}
	if (op->kind == ERASE_EVENTS)
		return ioctl(target.event, M35_EVENT_ERASE, &second_page) ? 0 : op->length;
	return run(op) ? op->length : 0;
}

static bool is_new(uint32_t offset, uint32_t length)
{
	return !memcmp(target.actual + offset, target.expected + offset, length);
}

/* With "pieces", a page may be new up to some byte, and old from there on. */
static bool is_whole(uint32_t at)
{
	uint32_t end = at + target.page;

	if (is_new(at, target.page))
		return true;
	while (pieces && is_new(at, 1))
		at++;
	return !memcmp(target.actual + at, before + at, end - at);
}

static void judge_pages(struct op *op, uint32_t count)
{
	memcpy(before, target.expected, target.size);
	if (op->kind == ERASE_EVENTS)
		op->kind = ERASE;
	apply(op);

	for (uint32_t at = 0; at < target.size; at += target.page)
		require(is_whole(at), op, "a page is torn");

	require(is_new(op->offset, count), op, "acknowledged bytes are lost");
	if (count == op->length)
		require(is_new(0, target.size), op, "success was reported, but the chip differs");
	else if (!pieces)
		require(!count || (op->offset + count) % target.page == 0, op, "an odd count");
	if (op->kind == COMMIT)
		require(is_new(op->offset, EVENT_SIZE) ||
			!memcmp(target.actual, before, EVENT_SIZE), op, "no whole copy is left");
}

static void brown_out(uint32_t least_us)
{
	uint32_t hold_up_us = least_us + (below(busy ? 8 : 3) ? below(MOST_EXTRA_US) : 0);
	uint32_t cycle_us = number(setting("CYCLE_US")) + 300, count, span_us;
	struct op op, record;
	bool armed;

	close_target();
	emu_put(".", "unplug", 1);
	emu_put(target.socket, "vcc", 1);
	emu_put(target.socket, "power_fail", 1);
	plug(below(busy ? 8 : 2) ? hold_up_us : 0);
	open_target();

	choose_work(&op);
	armed = add_record(&record, &op);
	span_us = (op.length / target.page + 1 + (op.kind == COMMIT)) * cycle_us;
	emu_put(target.socket, "floating", below(2) ? 0xff : 0);
	emu_put(target.socket, "hold_up_us", hold_up_us);
	start_rivals();
	emu_put(target.socket, "power_fail_in_us", below(span_us));

	count = attempt(&op);
	/* The supply may be gone before the last page has been read back. */
	require(count || errno == EAGAIN || (errno == EIO && !emu_get(target.socket, "vcc")), &op,
		"wrong error");
	stopped += count < op.length;

	/* The record too has to be stored on a busy system. */
	while (armed && rival_count && emu_get(target.socket, "power_fail"))
		usleep(cycle_us);
	if (armed && rival_count)
		usleep(least_us);
	stop_rivals();

	usleep(span_us + hold_up_us);
	require(!emu_get(target.socket, "vcc"), &op, "the power stayed on");
	read_cells(target.actual);
	if (armed) {
		apply(&record);
		require(is_new(0, target.page), &op, "the record is not stored");
		records++;
	}
	judge_pages(&op, count);
}

static bool has_option(char **argv, const char *name)
{
	for (argv += 4; *argv; argv++)
		if (!strcmp(*argv, name))
			return true;
	return false;
}

int main(int argc, char **argv)
{
	if (argc < 4)
		errx(2, "usage: brownouts SEED COUNT LEAST-US [OPTION]... <OVERLAY");

	busy = has_option(argv, "busy");
	neighbour = has_option(argv, "neighbour");
	pieces = has_option(argv, "pieces");
	no_record = has_option(argv, "no-record");

	blob_size = fread(blob, 1, sizeof(blob), stdin);
	promise = memmem(blob, blob_size, "???", 4);
	if (!promise)
		errx(2, "the overlay has no place for the hold-up time");
	plug(0);
	init_target(argv[1]);
	before = allocate(target.size);

	/* A short sweep may by chance stop nothing, and then goes on. */
	for (uint64_t i = 0; i < number(argv[2]) * (stopped ? 1 : 5); i++)
		brown_out(number(argv[3]));
	printf("# %s brownouts, %u requests stopped, %u records\n", argv[2], stopped, records);
	return !stopped;
}
