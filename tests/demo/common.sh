# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034
# For both boots of the demo.

set -e
cd /files/demo
M95640=/sys/bus/spi/devices/spi0.1/eeprom
M35B32=/sys/bus/spi/devices/spi0.2/eeprom
echo "$M95640 0 0x1000" >/etc/fw_env.config

title() {
	printf '\n== %s\n' "$*"
}

show() {
	echo "\$ $*"
	"$@"
}

mount_flash() {
	show mount -t jffs2 mtd:le25s161 /mnt
}
