# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What a script in the Debian guest starts from.

# shellcheck source=tests/lib/tap.sh
. /memchip/tap.sh
# shellcheck source=tests/lib/board.sh
. /memchip/board.sh

usleep() {
	busybox usleep "$1"
}

# driver_of BUS DEVICE
driver_of() {
	basename "$(readlink "/sys/bus/$1/devices/$2/driver")"
}

# eventually COMMAND...: it must succeed within ten seconds.
eventually() {
	for _ in $(seq 50); do
		"$@" && return
		usleep 200000
	done
	fail "never true: $*"
}

# Fire the power-fail line, and 7 ms later end the machine without any shutdown.
lose_power() {
	put spi2 hold_up_us=7000 power_fail_in_us=0
	usleep 7000
	is "$(get spi2 state)" off
	echo 'memchip-vm: exit 0' >/dev/kmsg
	busybox poweroff -n -f
}
