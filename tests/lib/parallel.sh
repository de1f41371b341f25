# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034
# For cases that put the A29512A on the bus that is clocked on demand.

CLOCKED_BUS=/sys/bus/platform/devices/emulated-clocked-bus
CLOCKED_BASE=0x0c200000

# clocked_node [PROPERTIES] [WINDOW-SIZE]: after "use a29512a", in place of "node".
clocked_node() {
	DEVICE=c200000.flash
	SYS=/sys/bus/platform/devices/$DEVICE
	overlay "&clocked_ebi { flash@0,0 {
		compatible = \"amic,a29512a\"; reg = <0 0 ${2:-0x10000}>; ${1-} }; };"
}

# bus_is active|suspended: once the kernel has had the time to suspend it.
bus_is() {
	local status

	usleep 20000
	read -r status <$CLOCKED_BUS/power/runtime_status
	is "$status" "$1" 'the bus'
}

# said_once EXTENDED-REGEX: this is all that the driver has logged since the last call.
said_once() {
	local lines

	lines=$(dmesg -c | grep -E '\] a29512a ' | grep -v 'failed with error') || :
	has "$lines" "$1"
	is "$(echo "$lines" | wc -l)" 1 "the number of lines in '$lines'"
}
