# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# m35ctl, as a user runs it.

start_log() {
	use m35b32
	plug "$(pin power-fail-gpios power-fail) st,event-pages = <${1:-4}>;"
}

append() {
	printf %s "$1" | m35ctl append -
}

arm() {
	printf %s "$1" | m35ctl arm -
}

test_info() {
	start_log
	is "$(m35ctl info | xargs)" "device: /dev/m35-event0 event sector: 1024 bytes, 4 pages \
data sector: 3072 bytes protection: none power fail: disarmed"
	arm hello
	is "$(m35ctl --json info)" '{"event_size": 1024, "data_size": 3072, "page_size": 256,'\
' "answers": true, "protection": "none", "can_arm": true, "state": "armed",'\
' "armed_offset": 0, "armed_length": 20, "errno": 0}'
}

test_raw_commands() {
	start m35b32
	m35ctl resize 0x2
	echo raw >file
	m35ctl program 010 file
	m35ctl program 0X100 - <file
	holds 10 file
	m35ctl erase 0
	is_erased 0 256
	holds 256 file
	m35ctl erase
	is_erased 0 512
}

test_errors_say_what_to_do() {
	fails 'load m95' m35ctl info
	use m35b32
	plug
	echo data >file
	fails "run 'm35ctl resize PAGES'" m35ctl append file
	fails '0 to 15' m35ctl resize 16
	for number in '' 0x 1k ' 1' +1 1.0; do
		fails 'is no number' m35ctl resize "$number"
	done
	fails 'too large' m35ctl resize 4294967297
	fails 'see .m35ctl --help' m35ctl frobnicate
	fails 'see .m35ctl --help' m35ctl commit
	fails 'no M35B32 event device' m35ctl -d $MTD info
	fails 'run as root' nobody m35ctl info

	m35ctl resize 1
	fails 'cannot read missing' m35ctl append missing
	fails 'do not fit the event sector' m35ctl program 255 file
	fails 'pages 0 to 0' m35ctl erase 1
	fails 'do not fit the data sector' m35ctl commit 3585
	fails 'needs power-fail-gpios' m35ctl arm file
	m35ctl program 0 file
	fails "run 'm35ctl erase'" m35ctl program 4 file
	put spi2 wp=0
	fails 'W pin' m35ctl erase
}

test_several_devices_need_a_choice() {
	start_log
	chip spi3 m35b32
	spi_node 3 st,m35b32 20000000 'st,event-pages = <1>;'
	fails 'choose one' m35ctl info
	echo second | m35ctl -d /dev/m35-event1 append -
	is_erased 0 256
	is "$(cells spi3 8 6)" second
}

# These bytes are version 1 of the format. The CRC was computed with zlib.
test_the_stored_format() {
	start_log
	append hello
	append ''
	is "$(cells spi2 0 36 | hex)" \
		e50105000100000068656c6c6f00000076b5fc2ce501000002000000d6f885b3ffffffff
}

test_log_goes_on_past_torn_records() {
	start_log
	append first
	append 'this one is torn'
	printf 'a"\n\377' | m35ctl append -
	fill 0xff 6 | io $EMU/spi2/array write 30
	append last
	is "$(m35ctl log)" '0x0000 seq=1 length=5 "first"
0x0014 torn size=28
0x0030 seq=3 length=4 "a\"\n\xff"
0x0040 seq=4 length=4 "last"'
	is "$(m35ctl log --json | sed -n 2,3p)" '{"offset": 20, "size": 28, "torn": true}
{"offset": 48, "size": 16, "torn": false, "version": 1, "sequence": 3, "hex": "61220aff"}'
}

test_a_full_sector_is_an_error() {
	start_log 1
	fill 0xff 232 | m35ctl append -
	cells spi2 0 $SIZE >image
	fails 'too full' append x
	fails 'too full' arm x
	is_untouched
	append ''
}

test_log_reads_a_committed_copy() {
	start_log
	append kept
	m35ctl commit 0x100
	is "$(m35ctl log)" ''
	# A second commit must not wipe the copy.
	m35ctl commit 0x100
	is "$(m35ctl log 256)" '0x0000 seq=1 length=4 "kept"'
	m35ctl resize 0
	is "$(m35ctl log 1280 1024)" '0x0000 seq=1 length=4 "kept"'
}

test_repeating_a_commit_that_was_cut_spares_the_copy() {
	start_log 1
	append kept
	put spi2 cut_in_cycle=2
	fails 'check the chip' m35ctl commit 0
	put spi2 vcc=1
	fails 'would overwrite whole records' m35ctl commit 0
	is "$(m35ctl log 0)" '0x0000 seq=1 length=4 "kept"'
	m35ctl commit --force 0
	is_erased 0 256
}

test_arm_and_disarm_tell_the_outcome() {
	start_log
	arm first
	put spi2 power_fail=0
	is "$(event poll 1000)" pri
	has "$(m35ctl disarm 2>&1)" 'earlier record has been stored'
	put spi2 worn_at=20 worn_mask=255 worn_value=0
	fails 'cannot store the record' arm second
}

test_appends_go_around_the_armed_record() {
	start_log
	fill 0x2e 230 | m35ctl append -
	arm 'old words'
	append between
	arm 'new words'
	fill 0 245 >long
	fails '244 bytes at most' m35ctl arm long
	put spi2 power_fail=0
	is "$(event poll 1000)" pri
	append after
	is "$(m35ctl log | tail -n 3)" '0x0100 seq=4 length=9 "new words"
0x0118 seq=3 length=7 "between"
0x012c seq=5 length=5 "after"'
}

test_two_appenders_lose_nothing() {
	start_log
	for who in a b; do
		for i in $(seq 12); do
			append $who$i
		done &
	done
	wait
	m35ctl log >records
	is "$(cut -d ' ' -f 2 records | sort -u | wc -l)" 24
	is "$(grep -E '"[ab][0-9]+"$' records | cut -d '"' -f 2 | sort -u | wc -l)" 24
}
