# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# mtdblock as a caller of the drivers. It drops the data of a request that fails. See
# the suite "callers" for the sweeps. at25 has no MTD device, and so takes no part.

# shellcheck source=tests/lib/callers.sh
. /memchip/callers.sh
modprobe -a spi-nor mtdblock
# Other suites do not expect a user of their devices.
trap 'rmmod mtdblock' EXIT

test_writeback_goes_on_across_a_suspend() { # each: @all
	start "$1" busy_permille=200
	hasten_writeback
	# mtdblock holds an erase block back until the next one is written to.
	{ noise 2048 && fill 0xff $BLOCK && noise 1024; } >data
	# The last close would write the pages back itself.
	exec 3<>/dev/mtdblock0
	cat data >&3
	await $SOCKET busy
	cycle_sleep 1
	sync /dev/mtdblock0
	exec 3>&-
	holds 0 data
	check "$(awk "/^$SOCKET/ { print \$3 }" $EMU/activity_at_suspend)" -lt "$(get $SOCKET cycles)"
}

test_sweep_of_suspends() { # each: @all,ours le25s161,stock a29512a,stock
	sweep_suspends "${1%,*}" mtdblock "${1#*,}"
}

test_sweep_of_faults() { # each: @all,ours le25s161,stock a29512a,stock
	sweep_faults "${1%,*}" mtdblock "${1#*,}"
}
