# SPDX-License-Identifier: GPL-2.0-only

LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# Set these two in local.conf or in a bbappend.
SRC_URI = "${MEMCHIP_URI}"
SRCREV = "${MEMCHIP_SRCREV}"
S = "${WORKDIR}/git"
