// SPDX-License-Identifier: GPL-2.0-only
/*
 * A complete user of libm35log: it lists what earlier runs have left, arms a last
 * record, and logs its arguments.
 *
 *	cc pump.c $(pkg-config --cflags --libs m35log) -o pump
 */

#include <ctype.h>
#include <m35log.h>
#include <stdio.h>
#include <string.h>

/* A record may hold any bytes, so do not let them reach a terminal as they are. */
static void print_record(const struct m35log_record *record)
{
	printf("%lu: ", (unsigned long)record->sequence);
	for (size_t i = 0; i < record->length; i++) {
		if (isprint(record->data[i]) && record->data[i] != '\\')
			putchar(record->data[i]);
		else
			printf("\\x%02x", record->data[i]);
	}
	putchar('\n');
}

static int print_history(struct m35log *log)
{
	const struct m35log_record *record;
	struct m35log_list *list;
	int ret;

	ret = m35log_list_history(log, &list);
	if (ret)
		return ret;

	while ((record = m35log_next(list)))
		print_record(record);
	m35log_list_free(list);
	return 0;
}

static int run(struct m35log *log, char **events)
{
	static const char last_words[] = "pump lost power";
	int ret;

	ret = print_history(log);
	if (ret)
		return ret;

	/* The record stays armed when this program has ended. */
	ret = m35log_arm(log, last_words, strlen(last_words), M35LOG_ROTATE);
	if (ret < 0)
		return ret;

	for (; *events; events++) {
		ret = m35log_append(log, *events, strlen(*events), M35LOG_ROTATE | M35LOG_TIME);
		if (ret)
			return ret;
	}
	return 0;
}

int main(int argc, char **argv)
{
	struct m35log *log;
	int ret;

	ret = m35log_open(&log, NULL, M35LOG_WRITE);
	if (!ret)
		ret = run(log, argv + (argc > 0));
	m35log_close(log);

	if (ret)
		fprintf(stderr, "pump: %s\n", strerror(-ret));
	return ret ? 1 : 0;
}
