# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The M95640 and M35B32 models against their datasheets, with raw bus traffic.

says() {
	is "$(bus $SOCKET "$1")" "$2" "reply to '$1'"
}

breaks() {
	provokes "$1" bus $SOCKET "$2"
}

test_write_replaces_bytes_in_5_ms() { # each: @eeprom
	use "$1"
	says '06 / 05 r1 / 04 / 05 r1' 0200
	says '06 / 02 0 3 00 0f / +4990 05 r1 / +10 05 r1' 0300
	says '06 / 02 e0 3 f0 / +5000 03 0 2 r4' fff00fff
	is "$(get $SOCKET wear | xargs)" '0 2 4 1'
	says '03 ff ff r5' fffffffff0
}

test_write_wraps_in_its_page() { # each: @eeprom
	use "$1"
	breaks page-wrap "06 / 02 0 $(printf %x $((PAGE - 1))) 11 22 / +5000"
	is "$(cells $SOCKET 0 1 | hex) $(cells $SOCKET $((PAGE - 1)) 2 | hex)" '22 11ff'
}

test_breaches_have_names() { # each: @eeprom
	use "$1"
	breaks clock-too-fast '@20000001 05 r1'
	breaks unknown-opcode '83 0 0 r1'
	breaks no-write-enable '02 0 0 0'
	breaks command-length '06 0'
	breaks command-length '06 / 02 0 0 0 !'
	breaks command-length '01 4 4'
	is_erased 0 32
	breaks command-while-busy '02 0 0 0 / 03 0 0 r1'
}

test_a_power_cut_spoils_only_the_addressed_words() { # each: @eeprom
	use "$1"
	preload
	bus $SOCKET '06 / 02 0 5 0*6 / +2000 _2 ^2'
	check "$(cells $SOCKET 4 8 | hex)" != "$(io image read 4 8 | hex)"
	cells $SOCKET 4 8 | io image write 4
	is_untouched
}

test_m95640_block_protection() {
	use m95640
	says '06 / 01 74 / +5000 06 / 02 18 0 0 / 05 r1 / 02 17 ff 0 / 05 r1 / +5000' 0607
	says '06 / 01 08 / +5000 06 / 02 10 0 0 / 05 r1 / 02 0f ff 0 / 05 r1 / +5000' 0a0b
	says '_0 06 / 01 8c / +5000 06 / 02 0 0 0 / 01 00 / 05 r1' 8e
	says '^0 01 00 / 05 r1 / +5000 05 r1' 8f00
}

test_m95640_id_page() {
	use m95640-d
	says '06 / 82 0 1e 12 34 / +5000 83 0 1d r3' ff1234
	is_erased 0 $SIZE
	breaks page-wrap '83 0 1f r2'
	breaks bad-data '06 / 82 4 0 fd'
	says '01 0c / +5000 06 / 82 4 0 02 / 82 0 0 0 / 05 r1 / 01 00 / +5000' 0e
	is $((0x$(bus spi1 '83 4 0 r1') & 1)) 0
	is $((0x$(bus spi1 '06 / 82 4 0 02 / +5000 83 4 0 r1') & 1)) 1
	says '06 / 82 0 1e 0 / 05 r1 / 83 0 1e r1' 0212
}

test_m35b32_id() {
	use m35b32
	says '9f r3' 20100c
	breaks command-length '9f r4'
}

test_m35b32_program_is_fast_in_the_event_sector_only() {
	use m35b32
	says '06 / 01 c8 / +5000 05 r1' 08
	says '06 / 0a 1 fc 1 2 3 4 / +990 05 r1 / +10 05 r1' 0b08
	says '06 / 0a 2 0 5 / +4990 05 r1 / +10 05 r1 / 03 1 ff r2' 0b080405
	breaks word-not-erased '06 / 0a 2 1 6 / +5000'
}

test_m35b32_sector_erase() {
	use m35b32
	preload
	bus spi2 '06 / 01 08 / +5000 06 / d8 1 ff / +5000 06 / db 3 80 / +5000'
	fill 0xff 512 | io image write 0
	fill 0xff 256 | io image write 768
	is_untouched
	breaks bad-address '06 / d8 10 0'
	is_untouched
	preload
	bus spi2 'd8 2 0 / +5000'
	fill 0xff 3584 | io image write 512
	is_untouched
	# With no event sector, address 0 is in the data sector.
	preload
	bus spi2 '06 / 01 0 / +5000 06 / d8 0 0 / +5000'
	is_erased 0 $SIZE
}

test_m35b32_w_pin() {
	use m35b32
	preload
	says '06 / 01 08 / +5000 _0 05 r1' 00
	says '06 / 02 1 ff 0 / 0a 0 0 0 / db 0 0 / d8 0 0 / 01 0 / 05 r1' 02
	is_untouched
	says '02 2 0 5a / +5000 05 r1 / 03 2 0 r1 / ^0 05 r1' 005a08
}

test_m35b32_reset_hides_a_cycle() {
	use m35b32
	says '06 / 02 0 0 5a / _1 05 r1 / +10 ^1 +3 05 r1' ff00
	says '+5000 03 0 0 r1' 5a
	breaks command-while-busy '06 / 02 0 0 5a / _1 +10 ^1 +3 06 / +5000'
	breaks pin-timing '_1 +5 ^1 +3'
	breaks too-early '_1 +10 ^1 05 r1'
}
