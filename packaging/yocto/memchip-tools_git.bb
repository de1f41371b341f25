# SPDX-License-Identifier: GPL-2.0-only
# Untested: this recipe has not been run.

SUMMARY = "Tool, library and recorder for the event sector of the M35B32 EEPROM"
require memchip.inc

inherit bash-completion useradd

do_compile() {
    oe_runmake tools
}

do_install() {
    oe_runmake install DESTDIR=${D} PREFIX=${prefix} LIBDIR=${libdir} \
        UDEVDIR=${nonarch_base_libdir}/udev/rules.d UNITDIR=${systemd_system_unitdir}
}

USERADD_PACKAGES = "${PN}"
GROUPADD_PARAM:${PN} = "--system m35log"

FILES:${PN} += "${prefix}/libexec ${datadir}/memchip ${prefix}/lib/sysusers.d \
    ${nonarch_base_libdir}/udev/rules.d ${systemd_system_unitdir}"
