# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash

# shellcheck source=tests/demo/common.sh
. /files/demo/common.sh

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

title "M35B32: a file"
show dd if=notes.txt of=$M35B32 bs=2048 seek=1 status=none

title "M35B32: a last record while the power fails"
show m35ctl resize 4
show /usr/libexec/m35-recorder start /dev/m35-event0
show m35ctl append --rotate --time --text started
show m35ctl append --rotate --text 'supply lost at 11.2 V'
echo 'The power-fail line fires, and 2 ms later the chip has no power.'
# shellcheck source=tests/lib/board.sh
. /memchip/board.sh
put spi2 hold_up_us=2000 power_fail_in_us=0
usleep 2000
[ "$(get spi2 state)" = off ]
