# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash

# shellcheck source=tests/demo/common.sh
. /files/demo/common.sh
# shellcheck source=tests/lib/board.sh
. /memchip/board.sh

title "First boot: four emulated chips"
show cat /proc/mtd

title "LE25S161: a JFFS2 image of this project's sources"
show flashcp files.jffs2 /dev/mtd/by-name/le25s161
mount_flash
show ls /mnt/drivers
show cp notes.txt /mnt
show umount /mnt

title "A29512A: a binary of $(stat -c %s firmware.bin) bytes"
show flashcp firmware.bin /dev/mtd/by-name/a29512a

title "M95640: a U-Boot environment"
echo 'bootdelay=3' >defaults
show fw_setenv -f defaults bootcmd 'sf probe; sf read 40000000 0 80000; bootm'
show fw_setenv serial# 0042

title "M35B32: a file, and a system suspend in the middle of it"
# Behind mtdblock, the writer is a thread of the kernel that a suspend does not freeze.
target=$M35B32
! modprobe -q mtdblock || target=$(mtd m35b32 | sed s/mtd/mtdblock/)
echo 1 >/proc/sys/vm/dirty_expire_centisecs
echo 2 >/proc/sys/vm/dirty_writeback_centisecs
echo 0 >/sys/power/sync_on_suspend
echo 0 >/sys/module/suspend/parameters/pm_test_delay
echo devices >/sys/power/pm_test
put . suspend_ms=1000
put spi2 zero=1
# While the device stays open, dd leaves its pages to that thread.
exec 3<"$target"
show dd if=notes.txt of="$target" bs=256 seek=8 status=none &
for _ in $(seq 2000); do
	[ "$(get spi2 cycles)" -lt 2 ] || break
	usleep 1000
done
echo '$ echo freeze >/sys/power/state'
echo freeze >/sys/power/state
wait $!
[ ! -b "$target" ] || show sync "$target"
exec 3<&-
before=$(sed -n 's/^spi2 .* //p' "$EMU/activity_at_suspend") all=$(get spi2 cycles)
echo "The suspend came after the chip had begun $before of its $all write cycles."
[ "$before" -gt 0 ]
[ "$before" -lt "$all" ]

title "M35B32: a last record while the power fails"
show m35ctl resize 4
show /usr/libexec/m35-recorder start /dev/m35-event0
show m35ctl append --rotate --time --text started
show m35ctl append --rotate --text 'supply lost at 11.2 V'
echo 'The power-fail line fires, and 2 ms later the chip has no power.'
put spi2 hold_up_us=2000 power_fail_in_us=0
usleep 2000
[ "$(get spi2 state)" = off ]
