// SPDX-License-Identifier: GPL-2.0-only
/*
 * bench SOCKET FILE WORK ARGUMENT...: time one piece of work, check its data,
 * and print: nanoseconds, worst nanoseconds, CPU nanoseconds per 1000, bus
 * commands, write cycles, the chip's busy nanoseconds. For a latency, the time
 * is the median of TRIES and the counts are those of one try.
 *
 *   read|write|rewrite|erase OFFSET LENGTH
 *   command SHELL-COMMAND           the caller checks the data
 *   read-in-erase OFFSET LENGTH MICROSECONDS
 *                                   256 bytes at 0, that far into an erase at most
 *   longest-read OFFSET LENGTH      of 256 bytes at 0, every 3 ms throughout an erase
 *   event-write|event-program       256 bytes into an erased page
 *   power-fail BULK-BYTES           from the edge until 256 bytes are stored
 */

#include <linux/m35-event.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>

#include "tool.h"

#define TRIES	100
#define RECORD	256

struct sample {
	uint64_t ns, cpu_ns, commands, cycles, busy_ns;
};

static const char *socket_name;
static uint8_t data[2 << 20], cells[2 << 20];
static uint64_t state = 1, idle_at_start;
static struct sample samples[TRIES], *sample = samples;
static uint32_t offset, length;
static int fd, array;
static atomic_bool erase_ended;

static void start(void)
{
	emu_put(socket_name, "zero", 1);
	idle_at_start = emu_get(".", "idle_us");
	sample->ns = now_ns();
}

static void stop(void)
{
	uint64_t idle_ns;

	sample->ns = now_ns() - sample->ns;
	idle_ns = (emu_get(".", "idle_us") - idle_at_start) * 1000;
	sample->cpu_ns = sample->ns > idle_ns ? sample->ns - idle_ns : 0;
	sample->commands = emu_get(socket_name, "commands");
	sample->cycles = emu_get(socket_name, "cycles");
	sample->busy_ns = emu_get(socket_name, "busy_ns");
	sample++;
}

/* sysfs takes a page at a time. */
static void move(int file, bool out, uint8_t *buf, size_t len, off_t at)
{
	while (len) {
		ssize_t done = out ? pwrite(file, buf, len, at) : pread(file, buf, len, at);

		if (done <= 0)
			err(1, "%s", out ? "write" : "read");
		buf += done;
		len -= done;
		at += done;
	}
}

static void check_cells(size_t len, off_t at)
{
	move(array, false, cells, len, at);
	if (memcmp(cells, data, len))
		errx(1, "the data is wrong");
}

static void set_cells(bool erased, size_t len, off_t at)
{
	random_bytes(&state, cells, len);
	if (erased)
		memset(cells, 0xff, len);
	move(array, true, cells, len, at);
}

static void *erase(void *unused)
{
	if (range_ioctl(fd, MEMERASE, offset, length))
		err(1, "erase");
	erase_ended = true;
	return NULL;
}

static void bulk(const char *work)
{
	bool erasing = !strcmp(work, "erase"), reading = !strcmp(work, "read");

	set_cells(!strcmp(work, "write"), length, offset);
	random_bytes(&state, data, length);
	if (!strcmp(work, "rewrite"))
		memcpy(data, cells, length);
	if (erasing)
		memset(data, 0xff, length);

	start();
	if (erasing)
		erase(NULL);
	else
		move(fd, !reading, data, length, offset);
	stop();
	check_cells(length, offset);
}

static void read_in_erase(uint32_t within_us)
{
	pthread_t eraser;

	set_cells(false, RECORD, 0);
	pthread_create(&eraser, NULL, erase, NULL);
	usleep(100 + next_random(&state) % within_us);
	start();
	move(fd, false, data, RECORD, 0);
	stop();
	pthread_join(eraser, NULL);
	check_cells(RECORD, 0);
}

/* Give the last sample another time, and keep its share of the CPU. */
static void replace_time(uint64_t ns)
{
	sample[-1].cpu_ns = sample[-1].cpu_ns * ns / sample[-1].ns;
	sample[-1].ns = ns;
}

static void longest_read(void)
{
	uint64_t ns, longest = 0;
	pthread_t eraser;

	set_cells(false, RECORD, 0);
	start();
	pthread_create(&eraser, NULL, erase, NULL);
	while (!erase_ended) {
		usleep(3000);
		ns = now_ns();
		move(fd, false, data, RECORD, 0);
		ns = now_ns() - ns;
		if (ns > longest)
			longest = ns;
		check_cells(RECORD, 0);
	}
	pthread_join(eraser, NULL);
	stop();
	replace_time(longest);
}

static void store_event(bool fast)
{
	struct m35_event_program request = { .length = RECORD, .data = (uintptr_t)data };

	set_cells(true, RECORD, 0);
	random_bytes(&state, data, RECORD);
	usleep(next_random(&state) % 4000);
	start();
	if (!fast)
		move(fd, true, data, RECORD, 0);
	else if (ioctl(fd, M35_EVENT_PROGRAM, &request))
		err(1, "program");
	stop();
	check_cells(RECORD, 0);
}

static void power_fail(uint32_t bulk_bytes)
{
	struct m35_event_arm request = { .length = RECORD, .data = (uintptr_t)data };
	struct pollfd outcome = { .fd = fd, .events = POLLPRI };
	int mtd = open_or_die("/dev/mtd0", O_RDWR);
	ssize_t stored;

	set_cells(true, RECORD, 0);
	random_bytes(&state, data, RECORD + bulk_bytes);
	emu_put(socket_name, "power_fail", 1);
	if (ioctl(fd, M35_EVENT_ARM, &request) < 0)
		err(1, "arm");

	start();
	emu_put(socket_name, "power_fail_in_us", 100 + next_random(&state) % 15000);
	/* The edge stops the write, with a short count or before it has stored anything. */
	stored = pwrite(mtd, data + RECORD, bulk_bytes, RECORD);
	if (stored < 0 && errno != EAGAIN)
		err(1, "write");
	if (poll(&outcome, 1, 1000) != 1)
		errx(1, "the record was not stored");
	stop();
	check_cells(RECORD + (stored < 0 ? 0 : stored), 0);
	close(mtd);

	/* The time is the chip's to tell. */
	replace_time(emu_get(socket_name, "rescue_ns"));
}

static bool try_latency(const char *work, char **args)
{
	if (!strcmp(work, "read-in-erase"))
		read_in_erase(number(args[2]));
	else if (!strcmp(work, "event-write") || !strcmp(work, "event-program"))
		store_event(!strcmp(work, "event-program"));
	else if (!strcmp(work, "power-fail"))
		power_fail(number(args[0]));
	else
		return false;
	return true;
}

static int by_time(const void *a, const void *b)
{
	const struct sample *first = a, *second = b;

	return (first->ns > second->ns) - (first->ns < second->ns);
}

int main(int argc, char **argv)
{
	const struct sample *median;

	if (argc < 4)
		errx(2, "usage: bench SOCKET FILE WORK ARGUMENT...");
	socket_name = argv[1];
	array = emu_open(socket_name, "array", O_RDWR);
	fd = open_or_die(argv[2], O_RDWR);
	if (argc > 5) {
		offset = number(argv[4]);
		length = number(argv[5]);
	}

	if (!strcmp(argv[3], "command")) {
		start();
		if (system(argv[4]))
			errx(1, "failed: %s", argv[4]);
		stop();
	} else if (!strcmp(argv[3], "longest-read")) {
		longest_read();
	} else {
		while (sample < samples + TRIES && try_latency(argv[3], argv + 4))
			;
	}
	if (sample == samples)
		bulk(argv[3]);

	qsort(samples, sample - samples, sizeof(*samples), by_time);
	median = &samples[(sample - samples) / 2];
	printf("%llu %llu %llu %llu %llu %llu\n", (unsigned long long)median->ns,
	       (unsigned long long)sample[-1].ns,
	       (unsigned long long)(median->cpu_ns * 1000 / median->ns),
	       (unsigned long long)median->commands, (unsigned long long)median->cycles,
	       (unsigned long long)median->busy_ns);
	return 0;
}
