/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of a check. Each reports for itself, and returns whether the next can follow. */
#ifndef CHECK_STEPS_H
#define CHECK_STEPS_H

#include "report.h"

/* The test of page borders takes so many. */
#define BORDER_PAGES	8

/* So much of the pattern stays at the very top until the rest has its data back. */
#define TRACE_SIZE	32

struct options {
	bool write, json, force, allow_ram, dry_run, has_range;
	const char *backup, *restore;
};

/* run.c */
void check_chips(struct chip *chips, const struct options *options);

/* driver.c, describe.c */
bool check_driver(struct chip *chip);
bool describe(struct chip *chip);

/* read.c, contents.c */
bool check_reads(struct chip *chip, const struct ranges *set);
bool check_contents(struct chip *chip, bool force);

/* plan.c */
bool has_no_other_check(struct chip *chip, const char *test);
bool plan_changes(struct chip *chip, const char *test);
bool is_free_to_change(struct chip *chip, const char *test);
void announce_cycles(struct chip *chip);

/* write.c. It returns whether the chip has its data at the end. */
bool check_writes(struct chip *chip);

/* change.c. Each is timed, read back, and noted in @chip->expected. */
enum change { CHANGE_DONE, CHANGE_FAILED, CHANGE_PROTECTED };
bool is_clear_to_change(struct chip *chip, const char *test, struct range range);
enum change try_erase(struct chip *chip, const char *test, struct range range);
enum change try_write(struct chip *chip, const char *test, struct range range, bool inverted);
bool verify(struct chip *chip, const char *test, const struct ranges *set, const char *cause);
bool verify_range(struct chip *chip, const char *test, struct range range, const char *cause);
bool check_event_program(struct chip *chip);

/* foreign.c */
bool keep_foreign_bytes(struct chip *chip, struct range range);
void lose_track_of(struct chip *chip, struct range range);
bool is_disturbed(struct chip *chip);
bool report_foreign_bytes(struct chip *chip);

/* contend.c */
bool check_read_during_erase(struct chip *chip, struct range block);

/* diagnose.c */
bool compare(const struct chip *chip, struct range range, const uint8_t *image,
	     struct failure *failure);
const char *cause_of_error(int error);
const char *cause_of_alias(const struct chip *chip, uint32_t addr, uint32_t other);
const char *cause_of_unsteady_reads(struct chip *chip, uint32_t addr);
void report_error(struct chip *chip, const char *test, uint32_t addr, int error);
void report_bad_change(struct chip *chip, const char *test, struct range range,
		       const uint8_t *data, int error);

/* times.c */
void note_time(struct chip *chip, enum cycle cycle, uint32_t bytes, uint64_t ns);
void note_write_time(struct chip *chip, uint32_t bytes, uint64_t ns);
void note_erase_time(struct chip *chip, uint32_t bytes, uint64_t ns);
void check_times(struct chip *chip);

/* restore.c, recover.c */
bool restore_chip(struct chip *chip);
bool rest_is_unchanged(struct chip *chip);
void restore_from_file(struct chip *chips, const struct options *options);

#endif
