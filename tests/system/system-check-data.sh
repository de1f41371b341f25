# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2086,SC2119
# Whatever happens during memchip-check --write, the user's data can be had back.

# shellcheck source=tests/lib/check.sh
. /memchip/check.sh
modprobe -a spi-nor at25

test_a_chip_without_an_mtd_device() {
	rmmod m95 at25
	trap 'rmmod m95; modprobe -a m95 at25' EXIT
	insmod "$(find /lib/modules -name m95.ko)" mtd=0
	prepare m95640
	plug_at25 'st,m95640", "atmel,at25'
	is "$(grep -c ^mtd /proc/mtd)" 0
	writes $PASSED
	says 'driver: m95$' ': erase$' '^ok .*: restore$'

	rm backup
	cut_off 5
	ends $PASSED --restore backup
	is_untouched
}

test_at25_keeps_others_waiting() {
	prepare m95640
	plug_at25
	start_check 6
	news 200
	io $SYS/eeprom write 200 <news
	check_ends $NOT_RUN
	says 'another program wants the chip' '^ok .*: restore$'
	is_untouched
}

test_a_block_device_is_claimed_and_watched() {
	modprobe -a mtdblock ext2
	ready m95640
	RANGE=0:2K
	start_check 20
	fails busy mount -t ext2 /dev/mtdblock0 /mnt
	check_ends $PASSED
	is_untouched

	start_check 20
	news 2000
	io /dev/mtdblock0 write 2000 <news
	check_ends $NOT_RUN
	says 'another program has written 0x7d0-0x7d8'
	is_untouched
}

# The other program comes in while the patterns are laid, and while the data goes back.
test_a_writer_at_any_moment() { # each: m95640 m35b32
	ready "$1"
	RANGE=0:$((4 * PAGE))
	writes $PASSED
	for cycle in $(seq "$(get $SOCKET cycles)"); do
		echo "in cycle $cycle"
		at=$((cycle % 4 * PAGE + 11))
		noise 9 "$cycle" >news
		start_check $((cycle - 1))
		kill -STOP $check || true
		await $SOCKET idle
		cells $SOCKET $at 9 | hex >before
		io $MTD write $at <news
		kill -CONT $check || true
		wait $check || true
		case $(cat before) in
		"$(hex <news | cut -c 1-2)"* | *"$(hex <news | cut -c 17-)") cells $SOCKET $at 9 >news ;;
		esac
		io image write $at <news
		is_untouched || fail "$(tail -n 20 report)"
	done
}

# Each cycle of a check is cut, or each seventh of a flash, and every other restore too.
test_a_cut_in_each_cycle() { # each: m95640 m35b32 le25s161
	ready "$1"
	RANGE=$PAGE:$((2 * PAGE)) step=1
	[ "$1" != m35b32 ] || set_nv spi2 0 0x08
	[ "$1" != le25s161 ] || RANGE=60K:8K step=7
	cycle=1
	while put $SOCKET cut_in_cycle=$cycle &&
		! memchip-check --write --backup backup --range $RANGE $DEVICE >report 2>&1; do
		trap 'echo "after a cut in cycle $cycle"' EXIT
		is "$(get $SOCKET state)" off
		restore_power $SOCKET
		if [ $((cycle % 2)) = 0 ]; then
			put $SOCKET cut_in_cycle=1
			ends $FAILED --restore backup
			restore_power $SOCKET
		fi
		ends $PASSED --restore backup
		is_untouched
		trap - EXIT
		rm backup
		cycle=$((cycle + step))
	done
	# The last check has passed, and only because it ended before its cut.
	check "$(get $SOCKET cut_in_cycle)" -gt 0 -a $cycle -gt 12
	is_untouched
}

# The first cut tears an erase of 64 KiB, or the page after it.
test_cuts_in_a_row() { # each: 1 2
	ready le25s161
	RANGE=0:128K
	cut_off "$1"
	for cycle in 1 2 2; do
		put spi0 cut_in_cycle=$cycle
		memchip-check --restore backup >report || is $? $FAILED "$(cat report)"
		restore_power spi0 || break
	done
	ends $PASSED --restore backup
	is_untouched
}

test_a_cut_in_the_a29512a() { # each: 1 900
	ready a29512a
	cut_off "$1"
	ends $PASSED --restore backup
	is_untouched
}

test_a_killed_check_of_two_chips() {
	ready m35b32
	mv image m35b32
	ready m95640
	memchip-check --write --backup backup spi0.2 spi0.1 >report &
	reaches 4
	ends $NOT_RUN --restore backup spi0.1
	says 'is open in process'
	kill -KILL $!
	wait $! || true
	ends $PASSED --restore backup
	says 'spi0.2: differs from the backup: none' 'spi0.1: differs from the backup: 0x1'
	is_untouched
	io $EMU/spi2/array holds 0 <m35b32
}

test_signals_at_any_moment() { # each: HUP QUIT USR1 PIPE
	ready m95640
	for cycle in 1 9 17 30; do
		rm -f backup
		put spi1 zero=1
		(
			until [ "$(get spi1 cycles)" -ge $cycle ]; do usleep 2000; done
			kill -"$1" "$(pidof memchip-check)"
			kill -TERM "$(pidof memchip-check)"
		) &
		memchip-check --write --backup backup --range $RANGE spi0.1 >report || is $? $NOT_RUN
		wait $!
		says '^ok .*: restore$'
		is_untouched
	done
}

test_a_failing_backup_disk() {
	use le25s161
	plug "$(partitions disk 0 131072 '')"
	mount -t jffs2 mtd0 /mnt
	ready m95640
	ends $PASSED --write --backup /mnt/good --range $RANGE spi0.1
	never_says 'in RAM'

	put spi1 zero=1
	put spi0 lose_write_enables=1000
	ends $NOT_RUN --write --backup /mnt/bad spi0.1
	says 'cannot save /mnt/bad: Input/output error; nothing has been changed'
	put spi0 lose_write_enables=0
	umount /mnt

	(ulimit -f 4 && memchip-check --write --backup backup spi0.1 2>&1) | cat >report || true
	says 'File too large'
	check ! -e backup
	spent_no_cycle
}

test_other_users_of_a_flash() {
	use le25s161
	plug "onnn,erase-size = <65536>; $(partitions ubi 0 1048576 '' oops 1048576 393216 '')"
	modprobe -a ubi mtdblock
	ubiattach -p "$(mtd ubi)" >/dev/null
	ends $NOT_RUN --write --backup backup ubi
	ubidetach -d 0
	says 'attached to ubi0'

	modprobe mtdoops mtddev=oops record_size=4096
	status=0
	memchip-check --write --backup backup oops >report || status=$?
	rmmod mtdoops
	is $status $NOT_RUN
	says 'attached to mtdoops'

	mount -t jffs2 mtd:oops /mnt
	exec 5</mnt
	umount -l /mnt
	ends $NOT_RUN --write --backup backup oops
	exec 5<&-
	says 'still in use by JFFS2'
	check ! -e backup
}

# The partitions mtd0 and mtd1 make up mtd3, and mtd2 is no part of it.
join_two_partitions() {
	modprobe -a memchip_concat ubi
	use le25s161 busy_permille=10
	plug "onnn,erase-size = <65536>;
		$(partitions a 0 524288 '' b 524288 524288 '' c 1048576 524288 '')"
	overlay '&{/} { joined { compatible = "memchip,concat"; }; };'
	trap 'umount /mnt /dev/kmsg 2>/dev/null || :' EXIT
}

test_users_of_a_joined_device() {
	join_two_partitions
	ubiattach -m 3 >/dev/null
	status=0
	memchip-check --write --backup backup mtd0 >report || status=$?
	ubidetach -d 0
	is $status $NOT_RUN
	says '/dev/mtd0 is taken as joined with /dev/mtd3, which is attached to ubi0'

	io /dev/mtd3 erase 0 1048576
	mount -t jffs2 mtd3 /mnt
	ends $NOT_RUN --write --backup backup mtd1
	says '/dev/mtd1 is taken as joined with /dev/mtd3, which is mounted on /mnt'
	umount /mnt

	mount -t jffs2 mtd1 /mnt
	ends $NOT_RUN --write --backup backup mtd3
	says '/dev/mtd3 is taken as joined with /dev/mtd1, which is mounted on /mnt'
	umount /mnt
	check ! -e backup
	ends $PASSED --write --dry-run mtd0
}

# A file stands for the kernel's log, of which earlier cases may have pushed out the start.
test_the_log_tells_what_is_joined_while_it_is_whole() {
	join_two_partitions
	dmesg | sed -n 's/.*] \(([01]): ".*\)/5,0,0,-;\1/p' | tail -n 2 >kmsg
	mount -o bind kmsg /dev/kmsg
	exec 5</dev/mtd3
	ends $PASSED --write --dry-run mtd2
	ends $NOT_RUN --write --dry-run mtd1
	says 'taken as joined with /dev/mtd3, which is open in process'

	echo '6,1000,0,-;much later' >kmsg
	ends $NOT_RUN --write --dry-run mtd2
	says 'taken as joined with /dev/mtd3'

	# Another chip is never taken as a joined device.
	chip spi3 le25s161
	spi_node 3 onnn,le25s161 33000000
	exec 5</dev/mtd4
	ends $PASSED --write --dry-run mtd2
}

# physmap gives the chips that it joins no devices of their own.
test_chips_that_physmap_has_joined_are_out_of_reach() {
	use a29512a
	chip par1 a29512a
	load_stock_amd
	put . expect_breaches=1
	overlay '&ebi { flash@0,0 { compatible = "jedec-flash"; bank-width = <1>;
		reg = <0 0 0x10000>, <1 0 0x10000>; }; };'
	put . forget_breaches=1 expect_breaches=0
	is "$(cat /sys/class/mtd/mtd*/size)" 131072
	ends $NOT_RUN --write --backup backup mtd0
	says 'no device of a memory chip'
	ends $NOT_RUN --write --backup backup "$(cat /sys/class/mtd/mtd0/name)"
	check ! -e backup
	spent_no_cycle
}

test_a_user_without_rights() {
	ready m95640
	status=0
	nobody memchip-check >report || status=$?
	is $status $NOT_RUN
	says 'Permission denied'
}
