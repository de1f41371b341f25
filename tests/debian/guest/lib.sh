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
