// SPDX-License-Identifier: GPL-2.0-only
/*
 * rotations SEED COUNT: cut the power COUNT times under a rotating log that has a
 * record armed. Half of the cuts come without a warning, after a random bus byte or
 * within a cycle. The others follow the power-fail line, which fires at a random
 * moment of the call.
 *
 * Every call, cut or not, may lose the oldest page and the record being written,
 * and nothing else. After a warning the armed record must be on the chip.
 */

#include <m35log.h>

#include "target.h"

/* The longest that a record may take, behind another cycle */
#define HOLD_UP_US	6500
#define OVERHEAD	12
#define MOST_RECORDS	(M35LOG_CHIP_SIZE / OVERHEAD)
#define SMALL		60

enum cut { NO_CUT, SUDDEN, WARNED };

struct message {
	uint8_t data[M35LOG_MAX_PAGE_DATA];
	size_t length;
};

struct snapshot {
	struct m35log_list *list;
	const struct m35log_record *records[MOST_RECORDS];
	size_t count;
};

static struct m35log *recorder;
static struct message armed;
static bool left_behind;	/* a plain append has passed the armed record and its number */
static uint32_t highest, pages;
static unsigned int cuts, drops, rescues;

static void insist(bool holds, const char *what)
{
	if (!holds)
		errx(1, "%s, at cut %u of seed %llu", what, cuts, (unsigned long long)seed);
}

/* The serial number tells each message from all others. */
static void compose(struct message *message, size_t most)
{
	static uint32_t serial;

	serial++;
	message->length = sizeof(serial) + below(most - sizeof(serial) + 1);
	random_bytes(&state, message->data, message->length);
	if (!below(4))
		memset(message->data, below(2) ? 0xff : 0, message->length);
	memcpy(message->data, &serial, sizeof(serial));
}

static bool carries(const struct m35log_record *record, const struct message *message)
{
	return record->length == message->length &&
	       !memcmp(record->data, message->data, message->length);
}

/* This reads the cells, and so works while the chip has no power. */
static void take_snapshot(struct snapshot *snapshot)
{
	const struct m35log_record *record;
	struct m35log *image;

	read_cells(target.actual);
	insist(!m35log_open_image(&image, target.actual, target.size) &&
	       !m35log_list_live(image, &snapshot->list), "no snapshot");
	m35log_close(image);

	snapshot->count = 0;
	while ((record = m35log_next(snapshot->list)))
		if (record->whole)
			snapshot->records[snapshot->count++] = record;
}

static bool has_record(const struct snapshot *snapshot, const struct m35log_record *wanted)
{
	for (size_t i = 0; i < snapshot->count; i++) {
		const struct m35log_record *record = snapshot->records[i];

		if (record->offset == wanted->offset && record->sequence == wanted->sequence)
			return record->length == wanted->length &&
			       !memcmp(record->data, wanted->data, wanted->length);
	}
	return false;
}

static bool touches(const struct m35log_record *record, uint32_t page)
{
	return record->offset < (page + 1) * target.page &&
	       page * target.page < record->offset + record->size;
}

/* The number of the page's newest record, or UINT32_MAX if it has none */
static uint32_t age_of(const struct snapshot *snapshot, uint32_t page)
{
	uint32_t newest = 0;

	for (size_t i = 0; i < snapshot->count; i++)
		if (touches(snapshot->records[i], page) && snapshot->records[i]->sequence > newest)
			newest = snapshot->records[i]->sequence;
	return newest ? newest : UINT32_MAX;
}

/* How many pages are older than this one? */
static uint32_t rank_of(const struct snapshot *snapshot, uint32_t page)
{
	uint32_t age = age_of(snapshot, page), older = 0;

	for (uint32_t other = 0; other < pages; other++)
		older += age_of(snapshot, other) < age;
	return older;
}

/* Only records in the @allowed oldest pages may be gone. */
static void judge_losses(const struct snapshot *before, const struct snapshot *after,
			 uint32_t allowed)
{
	bool dropped = false;

	for (size_t i = 0; i < before->count; i++) {
		const struct m35log_record *record = before->records[i];

		if (has_record(after, record))
			continue;
		insist(rank_of(before, record->offset / target.page) < allowed ||
		       rank_of(before, (record->offset + record->size - 1) / target.page) < allowed,
		       "more than the oldest page is lost");
		dropped = true;
	}
	drops += dropped;
}

/* Then each of the two needs a page, as the manual says. */
static bool exceeds_page_with_armed(const struct message *message)
{
	size_t words = (message->length + 3) / 4 + (armed.length + 3) / 4;

	return 4 * words + 2 * OVERHEAD > target.page;
}

/* Each new record is @message or the armed one, and has a number of its own. */
static void judge_gains(const struct snapshot *before, const struct snapshot *after,
			const struct message *message, bool acknowledged, bool warned)
{
	unsigned int written = 0, rescued = 0;
	uint32_t floor = highest;

	for (size_t i = 0; i < after->count; i++) {
		const struct m35log_record *record = after->records[i];

		if (has_record(before, record))
			continue;
		insist(carries(record, message) || carries(record, &armed), "a foreign record");
		insist(record->sequence > floor || (left_behind && carries(record, &armed)),
		       "the numbers do not rise");
		for (size_t j = 0; j < after->count; j++)
			insist(j == i || after->records[j]->sequence != record->sequence,
			       "a number is used twice");
		written += carries(record, message);
		rescued += carries(record, &armed);
		if (record->sequence > highest)
			highest = record->sequence;
	}
	insist(written <= 1 && written >= acknowledged, "the record is not there once");
	insist(!!rescued == warned, warned ? "the armed record is lost" : "stored without cause");
	rescues += warned;
}

static void plan_cut(enum cut cut)
{
	emu_put(target.socket, "floating", below(2) ? 0xff : 0);
	if (cut == WARNED) {
		emu_put(target.socket, "hold_up_us", HOLD_UP_US);
		emu_put(target.socket, "power_fail_in_us", below(below(2) ? 3000 : 9000));
	} else if (cut == SUDDEN && below(2)) {
		emu_put(target.socket, "cut_after", pages * target.page + below(2000));
	} else if (cut == SUDDEN) {
		emu_put(target.socket, "cut_percent", below(101));
		emu_put(target.socket, "cut_in_cycle", 1 + below(2));
	}
}

/* Returns whether the power is gone. */
static bool end_cut(enum cut cut)
{
	if (cut == WARNED)
		usleep(20000);
	emu_put(target.socket, "cut_after", 0);
	emu_put(target.socket, "cut_in_cycle", 0);
	return !emu_get(target.socket, "vcc");
}

/* Returns whether the power is gone. */
static bool add(bool arm, size_t most, unsigned int flags, enum cut cut)
{
	struct snapshot before, after;
	struct m35_event_info info;
	struct message message;
	bool gone;
	int ret;

	compose(&message, most);
	take_snapshot(&before);
	plan_cut(cut);
	if (arm)
		ret = m35log_arm(recorder, message.data, message.length, flags);
	else
		ret = m35log_append(recorder, message.data, message.length, flags);
	gone = end_cut(cut);
	insist(ret >= 0 || gone || (!flags && ret == -ENOSPC), strerror(-ret));

	take_snapshot(&after);
	judge_losses(&before, &after, !arm && exceeds_page_with_armed(&message) ? 2 : 1);
	judge_gains(&before, &after, &message, !arm && !ret, cut == WARNED);

	/* If those were all the pages, nothing is left to count on from. */
	if (!after.count && pages == 2 && !arm && exceeds_page_with_armed(&message))
		highest = 0;
	m35log_list_free(before.list);
	m35log_list_free(after.list);

	if (arm && ret >= 0)
		armed = message;
	if (ret >= 0)
		left_behind = !flags;
	insist(!m35log_info(recorder, &info), "no state");
	insist(!armed.length || cut == WARNED || info.state == M35_EVENT_ARMED, "no longer armed");
	return gone;
}

static void boot(void)
{
	struct m35_event_info info;

	m35log_close(recorder);
	close_target();
	change_binding("unbind");
	emu_put(target.socket, "power_fail", 1);
	emu_put(target.socket, "vcc", 1);
	usleep(500);
	insist(change_binding("bind") > 0, "no probe after the cut");
	open_target();

	insist(!m35log_open(&recorder, NULL, M35LOG_WRITE) && !m35log_info(recorder, &info),
	       "cannot open the log");
	pages = info.event_size / info.page_size;
	armed.length = 0;
}

static void run_until_cut(void)
{
	size_t most = below(3) ? SMALL : M35LOG_MAX_PAGE_DATA;
	bool mixed = most == SMALL && !below(4);

	if (add(true, most, M35LOG_ROTATE, below(8) ? NO_CUT : SUDDEN))
		return;

	/* Appends that do not rotate leave the armed record behind. */
	for (uint32_t n = below(mixed ? 30 : 6); n; n--)
		add(false, most, mixed && below(8) ? 0 : M35LOG_ROTATE, NO_CUT);
	while (!add(false, most, M35LOG_ROTATE, below(2) ? SUDDEN : WARNED))
		continue;
}

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(2, "usage: rotations SEED COUNT");
	init_target(argv[1]);

	for (cuts = 0; cuts < number(argv[2]); cuts++) {
		boot();
		run_until_cut();
	}

	read_cells(target.actual);
	insist(!memcmp(target.actual + pages * target.page, target.expected + pages * target.page,
		       target.size - pages * target.page), "the data sector has changed");
	insist(drops && rescues, "nothing was put to the test");
	printf("# %u pages: %u power cuts, %u pages dropped, %u armed records stored\n",
	       pages, cuts, drops, rescues);
	return 0;
}
