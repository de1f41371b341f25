# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034
# For cases in which a board file describes the chip. See tests/emu/board-file.c.

EE_ADDR1=1 EE_ADDR2=2 EE_ADDR3=4 EE_READONLY=8

modprobe memchip_board_file

# board_info DRIVER MODALIAS [PROPERTIES]: after "use", in place of "node". No other
# driver sees the device, and this one gets driver_override only if it needs that.
board_info() {
	local status=0

	echo 0 >/sys/bus/spi/drivers_autoprobe
	overlay "&{/} { board-file { compatible = \"memchip,board-file\"; modalias = \"$2\";
		chip-select = /bits/ 16 <${SOCKET#spi}>; hz = <$HZ>; ${3-} }; };" || status=$?
	echo 1 >/sys/bus/spi/drivers_autoprobe
	check $status = 0 -a -e "$SYS"

	case $1/$2 in
	le25s161/spi-nor | le25s161/m25p80 | m95/at25) echo "$1" >"$SYS/driver_override" ;;
	esac
	echo "$DEVICE" >/sys/bus/spi/drivers_probe
}

# plug_board_info DRIVER MODALIAS [PROPERTIES]: that driver must take the chip.
plug_board_info() {
	board_info "$@"
	check -e "/sys/bus/spi/drivers/$1/$DEVICE" -a ! -e "$SYS/of_node"
}
