# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# For the scripts of the suite debian-recorder.

unit=$(systemd-escape --template m35-recorder@.service event-log)

# eventually COMMAND...: it must succeed within ten seconds.
eventually() {
	for _ in $(seq 50); do
		"$@" && return
		usleep 200000
	done
	fail "never true: $*"
}

# reported REGEX: the unit has said so in this boot.
reported() {
	matches "$(journalctl -b -o cat -u "$unit")" "^/dev/m35/event-log: last power failure: $1"
}

is_armed() {
	systemctl -q is-active "$unit" && matches "$(m35ctl info)" 'power fail: +armed'
}

has_stopped() {
	matches "$(systemctl is-active "$unit")" '^(inactive|failed)$'
}

# Fire the power-fail line, and 7 ms later end the machine without any shutdown.
lose_power() {
	put spi2 hold_up_us=7000 power_fail_in_us=0
	usleep 7000
	is "$(get spi2 state)" off
	echo 'memchip-vm: exit 0' >/dev/kmsg
	busybox poweroff -n -f
}
