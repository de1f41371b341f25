# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The cases that a guest cannot run, and why. tests/jobs names each one that it leaves
# out. What a kernel can do is read from its source, since vendors backport features.

reasons=() unfit=()

# leave_out REASON PATTERN...
leave_out() {
	local IFS='|'

	reasons+=("$1")
	unfit+=("${*:2}")
}

# kernel_has FILE WORD
kernel_has() {
	grep -qsw "$2" "$source/$1"
}

if [[ $guest == own ]]; then
	kernel=$("$top/tests/vm/kernel")
	source=$(source_of "$kernel")
else
	source=$(debian_source)
fi

kernel_has drivers/mtd/spi-nor/core.c spi_nor_generic_flash ||
	leave_out "this kernel's spi-nor cannot scan a flash that it does not list" \
		'^stock/.*(spi_nor|jffs2)' unlisted_sfdp '^spi-nor/.*stock_driver' \
		'^controllers/stock_spi_nor' '^le25s161-sfdp/scanned'

kernel_has drivers/nvmem/core.c force_ro_store ||
	leave_out "this kernel's nvmem has no force_ro" force_ro

! kernel_has drivers/misc/eeprom/at25.c spi_mem_exec_op ||
	leave_out "this kernel's at25 uses spi-mem, and so fails on other controllers than 6.12's" \
		'^controllers/stock_at25'

[[ $kernel_package == linux-source-6.12 ]] ||
	leave_out "the patches in packaging/linux are tried on Debian's 6.12 only" \
		'^stock/the_patched' '^spi-nor/a_core_that_unlocks' '^pstore/'

if [[ $guest == arm ]] || { [[ $guest == own ]] && grep -q ^CONFIG_SLOB=y "$kernel/.config"; }; then
	leave_out 'under SLOB the emulator spoils only the start of a cache line' careless_driver
fi

if [[ $guest == @(debug|coverage) ]]; then
	leave_out 'they test the emulator, not the drivers' \
		'^(model-|stock/|emulator/)' '^controllers/stock_'
	leave_out 'JFFS2 itself leaks when an erase fails' 'power_cuts:.*jffs2'
	leave_out 'this kernel is too slow for times under a millisecond' \
		_shared_bus_ 'hold_up_time_(is_used|leaves_room)'
fi
