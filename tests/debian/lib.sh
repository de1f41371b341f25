# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the suites in tests/debian start from.

# shellcheck source=tests/lib/host.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib/host.sh"

# These two print the folder of a system with the DKMS package, and with the tools too.
with_drivers() {
	"$top/tests/debian/installed" "$DEBIAN_ROOT/disk" "$DEBIAN_PACKAGES"/memchip-dkms_*.deb
}

with_tools() {
	local system

	system=$(with_drivers)
	"$top/tests/debian/installed" "$system/disk.qcow2" "$DEBIAN_PACKAGES"/memchip-tools_*.deb
}

# new_board with_drivers|with_tools: give the case a disk of its own.
new_board() {
	local system

	system=$("$1")
	qemu-img create -q -f qcow2 -F qcow2 -b "$system/disk.qcow2" disk.qcow2
}

# boot [OPTION]... <SCRIPT: run it under systemd on that board. Its chips are in "chips",
# and the kernel's log is in "log".
boot() {
	{ echo '. /memchip/lib.sh; set -e' && cat; } >script
	"$top/tests/debian/boot" --disk disk.qcow2 --chips chips --log log "$@" script
}
