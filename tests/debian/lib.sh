# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the suites in tests/debian start from.

# shellcheck source=tests/lib/host.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib/host.sh"

# new_board SYSTEM: give the case a disk of its own, from $WITH_DRIVERS or $WITH_TOOLS.
new_board() {
	qemu-img create -q -f qcow2 -F qcow2 -b "$1/disk.qcow2" disk.qcow2
}

# boot [OPTION]... <SCRIPT: run it under systemd on that board. Its chips are in "chips",
# and the kernel's log is in "log".
boot() {
	{ echo '. /memchip/lib.sh; set -e' && cat; } >script
	"$top/tests/debian/boot" --disk disk.qcow2 --chips chips --log log "$@" script
}
