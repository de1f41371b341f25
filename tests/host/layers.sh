# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The check in "make lint" that keeps the EEPROM driver's layers in order.

check_layers() {
	NM=$triplet-nm "$top/scripts/check-layers" "$1" "$MEMCHIP_BUILT/drivers/drivers/eeprom"
}

test_a_call_upwards_is_named() {
	check_layers "$top/drivers/eeprom/Kbuild"

	sed 's/ bus\.o//; s/:= /:= bus.o /' "$top/drivers/eeprom/Kbuild" >Kbuild
	is "$(status check_layers Kbuild)" 1
	has "$(cat said)" 'chip.o uses m95_bus_send from bus.o'
}

test_a_list_that_is_not_understood_fails() {
	echo 'm95-objs = core.o bus.o' >Kbuild
	is "$(status check_layers Kbuild)" 1
}
