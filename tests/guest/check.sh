# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2086,SC2119
# memchip-check: what keeps the user's data safe. "system-check" has the faults.

# shellcheck source=tests/lib/check.sh
. /memchip/check.sh

test_by_default_it_only_reads() { # each: @all
	ready "$1"
	ends $PASSED
	says "ok . - $DEVICE: steady reads" "driver: $DRIVER" 'locked: none' "size: $SIZE"
	never_says 'part: unknown'
	spent_no_cycle
	is "$(get $SOCKET refused) $(get $SOCKET state)" '0 idle'
}

test_the_write_check_keeps_data_and_promise() { # each: @spi
	ready "$1"
	nv=$(io $EMU/$SOCKET/nv read 0 64 | hex)
	writes $PASSED
	says ': addresses$' ': patterns$' ': erase$' ': page borders$' ': restore$' ': busy times$'
	says 'of a page: [0-9.]+ ms .* at most' 'backup is in RAM'
	is_untouched
	is "$(io $EMU/$SOCKET/nv read 0 64 | hex)" "$nv" 'registers and ID page'

	promised=$(sed -nE 's/.*will spend up to (.*) on 0x.*/\1/p' report | grep -oE '[0-9]+' | tr '\n' +)
	check "$(get $SOCKET cycles)" -le $((${promised%+}))
	while read -r address wear; do
		check $((0x$address)) -lt 8192 -a "$wear" -le 8
	done <$EMU/$SOCKET/wear
}

test_a_cut_is_followed_by_restore() { # each: m95640 le25s161
	ready "$1"
	cut_off 5
	fails differ is_untouched
	ends $FAILED --write --backup second
	says 'pattern of a write check that was cut off'
	check ! -e second

	ends $PASSED --restore backup
	is_untouched
	put $SOCKET zero=1
	ends $PASSED --restore backup
	spent_no_cycle
}

test_damage_outside_the_range_is_reported_and_can_be_undone() {
	ready m95640
	(await spi1 busy && fill 0 8 | io $EMU/spi1/array write 4096) &
	writes $FAILED
	wait $!
	says '^not ok .*: outside the range' 'does NOT have all its data back'

	ends $PASSED --restore backup --force
	fails differ is_untouched
	ends $PASSED --restore backup --force --range 4096:32 $DEVICE
	is_untouched
}

test_a_signal_restores_first() { # each: INT TERM
	ready m95640
	(await spi1 busy && kill -"$1" "$(pidof memchip-check)") &
	ends $NOT_RUN --write --backup backup
	wait $!
	says 'a signal has stopped it' '^ok .*: restore$'
	is_untouched
}

test_nothing_is_written_without_a_backup() {
	ready m95640
	ends $NOT_RUN --write
	echo precious >backup
	writes $NOT_RUN
	says 'never overwritten'
	is "$(cat backup)" precious

	ln -sf elsewhere backup
	writes $NOT_RUN
	check ! -e elsewhere

	ends $NOT_RUN --write --backup missing/backup
	says 'No such file'

	mount -t tmpfs -o size=4k tmpfs /mnt
	ends $NOT_RUN --write --backup /mnt/backup
	left=$(ls /mnt)
	umount /mnt
	says 'No space left'
	is "$left" ''

	ends $PASSED --write --dry-run
	says 'will spend up to 816 write cycles on 0x0-0x1fff'
	spent_no_cycle
}

test_a_damaged_backup_is_refused() {
	ready m95640
	cut_off 5
	put spi1 zero=1
	for length in 0 7 5000; do
		io backup read 0 $length >bad
		ends $NOT_RUN --restore bad --force
		says 'cut short'
	done
	for offset in 0 9 13 17 30 4000; do
		cp backup bad
		fill 0x7e 2 | io bad write $offset
		ends $NOT_RUN --restore bad --force
		says 'damaged|no backup|cut short'
	done
	ends $NOT_RUN --restore image
	says 'no backup of memchip-check'
	spent_no_cycle
}

test_a_foreign_backup_is_refused() {
	ready m95640
	cut_off 5
	unplug
	use m95640
	preload 8
	plug
	ends $NOT_RUN --restore backup
	says 'newer data or another board'
	spent_no_cycle

	start m35b32
	ends $NOT_RUN --restore backup --force spi0.2
	says 'another part: M95640'
	spent_no_cycle

	ends $PASSED --restore backup --force
	noise 256 7 >image
	io $EMU/spi1/array holds 0 <image
}

test_an_old_backup_does_not_replace_newer_data() {
	ready m95640
	writes $PASSED
	echo gain | io $MTD write 250
	ends $NOT_RUN --restore backup
	says 'check restored the chip'
	is "$(cells spi1 250 4)" gain
}

test_a_device_in_use_is_refused() {
	use le25s161
	plug "$(partitions files 0 65536 '' spare 65536 8192 '')"
	mount -t jffs2 mtd:files /mnt
	ends $NOT_RUN --write --backup backup
	says "$(mtd files) is mounted on /mnt"
	check ! -e backup
	ends $PASSED --write --backup backup spare
	says 'on 0x10000-0x11fff'
	umount /mnt

	io "$(mtd spare)" run 'memchip-check --write --backup other spare >report || true'
	says "$(mtd spare) is open in process"
}

test_protected_bytes_are_skipped() {
	prepare m95640
	set_nv spi1 0 0x04
	plug "$(partitions serial 5900 16 'read-only;')"
	ends $PASSED --write --backup backup --range 5856:512 spi0.1
	says 'SKIP 0x170c-0x171b is read-only' 'SKIP 0x1800-0x18df is locked' \
		'SKIP 0x1700-0x170b,0x171c-0x171f shares a page' 'on 0x16e0-0x16ff,0x1720-0x17ff'
	is_untouched
	is "$(get spi1 refused) $(get_nv spi1 0) $(grep -cE '^17[01]. ' $EMU/spi1/wear)" '0 04 0'
}

test_an_armed_record_stays() {
	use m35b32
	plug "$(pin power-fail-gpios power-fail) st,event-pages = <2>;"
	echo last | m35ctl arm -
	ends $PASSED --write --backup backup --range 0:1K spi0.2
	says 'SKIP 0x0-0x1ff is the event sector, and has an armed record'
	is "$(grep -cE '^1?..? ' $EMU/spi2/wear)" 0
	has "$(m35ctl info)" ' armed'
}

test_a_closed_output_does_not_reach_the_chip() {
	ready m95640
	memchip-check --write --backup backup --range 0:64 spi0.1 <&- >&- 2>&-
	is_untouched
}

test_wrong_arguments() {
	ends $NOT_RUN
	says 'no device of a memchip part'
	ready m95640
	for arguments in '--backup b' '--restore b --write' '--range 0:1' nothing /dev/null image \
		'--range 1 mtd0' '--range 0:0 mtd0' '--range 1:8K mtd0' '--range -1:2 mtd0' \
		'--range 0x100000000:1 mtd0' '--part 24c02 mtd0' --unknown; do
		ends $NOT_RUN $arguments
	done
	for name in $MTD ${MTD}ro mtd0 spi0.1 $SYS $SYS/eeprom; do
		ends $PASSED --range 0x10:16 "$name"
	done
}
