# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What a write to the flash costs in cycles and messages, and what it reports when it fails.

modprobe memchip_client

CLIENT=/sys/kernel/debug/memchip-client

# solid LENGTH: data that has no byte of FFh.
solid() {
	noise "$1" | tr '\377' U
}

# writes OFFSET: "data" gets there, with the chip's counts started anew.
writes() {
	put spi0 zero=1
	io $MTD write "$1" <data
	holds "$1" data
}

# stops_at COUNT ERRNO OFFSET: writing "data" there fails, with this count.
stops_at() {
	cat data >$CLIENT/data
	fails "$2" client write kmalloc "$3" "$(wc -c <data)"
	is "$(cat $CLIENT/retlen)" "$1"
	counted_part_is_stored "$3"
}

# counted_part_is_stored OFFSET
counted_part_is_stored() {
	head -c "$(cat $CLIENT/retlen)" data >counted
	[ ! -s counted ] || holds "$1" counted
}

# statistic NAME: what the SPI core has counted for the chip.
statistic() {
	cat "$SYS/statistics/$1"
}

test_a_blank_page_takes_no_cycle() { # each: 1 0
	start le25s161
	echo "$1" >$SYS/verify_writes
	{ fill 0xff 768 && solid 256 && fill 0xff 8192 && solid 256 && fill 0xff 300; } >data
	writes 256
	is "$(get spi0 cycles) $(sent spi0 06)" '2 2'

	fill 0xff 5000 >data
	writes 65539
	is "$(get spi0 cycles) $(sent spi0 06)" '0 0'
}

test_ffh_at_the_ends_of_a_page_is_not_programmed() {
	start le25s161
	{ fill 0xff 100 && solid 30 && fill 0xff 4 && solid 30 && fill 0xff 92; } >data
	writes 512
	# The datasheet's typical time for 64 bytes
	is "$(get spi0 cycles) $(get spi0 busy_ns)" '1 205000'

	for at in 0 255; do
		{ fill 0xff $at && fill 0 1 && fill 0xff $((255 - at)); } >data
		writes $((1024 + at * 256))
		is "$(get spi0 cycles) $(get spi0 busy_ns)" '1 141015'
	done
}

# This controller would send any length but 128 a byte at a time.
test_leaving_out_ffh_never_adds_cycles() {
	controller profile=mtk-nor
	start le25s161
	{ fill 0xff 1 && solid 254 && fill 0xff 129 && solid 128; } >data
	writes 0
	is "$(get spi0 cycles)" 3
}

# Under a blank page, and under the FFh at either end of another
test_ffh_over_data_is_eio() { # each: 300 512 767
	start le25s161
	fill 0x7f 1 | io $MTD write "$1"
	{ solid 256 && fill 0xff 266 && solid 236 && fill 0xff 10; } >data
	stops_at $(($1 / 256 * 256)) EIO 0
	logged "the byte at $(printf %#x "$1") reads back wrong"
}

test_without_the_read_back_ffh_leaves_data_alone() {
	start le25s161
	preload
	echo 0 >$SYS/verify_writes
	fill 0xff 600 | io $MTD write 100
	is_untouched
}

test_a_blank_page_is_refused_in_a_locked_range() {
	start le25s161
	io $MTD lock 0 $SIZE
	fill 0xff 256 >data
	stops_at 0 EROFS 0
}

test_the_count_ends_before_the_page_with_a_worn_cell() {
	start le25s161 worn_mask=1 worn_value=1
	fill 0 9000 >data
	for worn in 100 255 256 2000 4095 4096 8191 8192 9099; do
		io $MTD erase 0 12288
		put spi0 worn_at=$worn
		stops_at $((worn < 256 ? 0 : worn / 256 * 256 - 100)) EIO 100
		# Nothing is programmed after the 4 KiB that hold the fault.
		is_erased $((worn / 4096 * 4096 + 4096)) 4096
	done
}

test_the_count_ends_before_the_page_whose_command_fails() { # each: 1 0
	start le25s161 busy_permille=100
	echo "$1" >$SYS/verify_writes
	solid 5120 >data
	cat data >$CLIENT/data
	for transfer in 2 7 30 31 32 33 55; do
		io $MTD erase 0 8192
		put spi0 zero=1
		put controller fail_transfer=$transfer
		fails ECOMM client write kmalloc 0 5120
		counted_part_is_stored 0
		# A cycle whose poll has failed is the only one that may not count.
		lost=$(($(get spi0 cycles) * 256 - $(cat $CLIENT/retlen)))
		check $lost = 0 -o $lost = 256
	done
}

test_a_worn_cell_is_found_before_a_command_that_fails() {
	start le25s161 worn_at=600 worn_mask=1 worn_value=1
	fill 0 4096 >data
	# Let the driver learn the chip's time, so that a page takes about four transfers.
	io $MTD write 8192 <data
	put controller fail_transfer=50
	stops_at 512 ECOMM 0
}

# With the power gone, the data line reads as the zeros or the blank pages that were asked for.
test_pages_that_a_dead_chip_cannot_show_do_not_count() { # each: 0 255
	start le25s161 floating="$1" cut_in_cycle=20
	{ fill 0 5120 && fill "$1" 8192; } >data
	stops_at 4096 EIO 0
}

test_a_page_takes_four_messages_of_one_transfer() {
	start le25s161
	solid 65536 >data
	writes 0
	messages=$(statistic messages) transfers=$(statistic transfers)
	writes 65536
	messages=$(($(statistic messages) - messages))
	transfers=$(($(statistic transfers) - transfers))
	is "$(sent spi0 06) $(sent spi0 02) $(sent spi0 0b) $(sent spi0 9f)" '256 256 16 16'
	# Each read has four transfers.
	is $transfers $((messages + 16 * 3))
	# One status read follows each write enable, and seldom more than one each cycle.
	check "$(sent spi0 05)" -le $((2 * 256 + 48))
}

test_other_controllers_get_their_commands_through_spi_mem() { # each: half_duplex=1 profile=ath79
	controller "$1"
	start le25s161
	solid 256 >data
	transfers=$(get controller transfers)
	writes 0
	check $(($(get controller transfers) - transfers)) -ge $((2 * $(get spi0 commands) - 1))
}

test_the_wait_follows_a_chip_that_changes_its_pace() {
	start le25s161
	solid 32768 >data
	at=0
	for permille in 1000 1700 300 1010; do
		put spi0 busy_permille=$permille
		# Settling on a much quicker chip can take it some 200 pages.
		writes $at
		writes $((at + 32768))
		writes $((at + 65536))
		check "$(sent spi0 05)" -le $((2 * 128 + 64))
		# A driver that woke up too late would never find the chip busy.
		check "$(sent spi0 05)" -gt $((2 * 128 + 1))
		at=$((at + 98304))
	done
}

test_a_steady_chip_that_sticks_is_etimedout() {
	start le25s161
	solid 16384 >data
	writes 0
	put spi0 stay_busy=1
	stops_at 0 ETIMEDOUT 16384
	put spi0 stay_busy=0
	writes 32768
}
