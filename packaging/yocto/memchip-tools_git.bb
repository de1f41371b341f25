# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "memchip-check, m35ctl, libm35log and the power-fail recorder for memchip"
require memchip.inc

inherit bash-completion useradd

# In the source folder, make would take a program that the checkout's owner has
# built for the host to be up to date.
B = "${WORKDIR}/build"
do_configure[cleandirs] = "${B}"

do_compile() {
    oe_runmake -C ${S} O=${B} tools
}

do_install() {
    oe_runmake -C ${S} O=${B} install DESTDIR=${D} PREFIX=${prefix} LIBDIR=${libdir} \
        UDEVDIR=${nonarch_base_libdir}/udev/rules.d UNITDIR=${systemd_system_unitdir}
}

USERADD_PACKAGES = "${PN}"
GROUPADD_PARAM:${PN} = "--system m35log"

FILES:${PN} += "${prefix}/libexec ${datadir}/memchip ${prefix}/lib/sysusers.d \
    ${nonarch_base_libdir}/udev/rules.d ${systemd_system_unitdir}"
