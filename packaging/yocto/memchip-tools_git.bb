# SPDX-License-Identifier: GPL-2.0-only
# Untested: this recipe has not been run.

SUMMARY = "Tool for the event sector of the M35B32 EEPROM"
require memchip.inc

do_compile() {
    oe_runmake tools
}

do_install() {
    oe_runmake install DESTDIR=${D} PREFIX=${prefix}
}
