# SPDX-License-Identifier: GPL-2.0-only

LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# The sources are those of the checkout that holds this layer. To fetch them with
# git instead, set MEMCHIP_URI and MEMCHIP_SRCREV in local.conf or in a bbappend.
MEMCHIP_URI ??= ""
MEMCHIP_SRCREV ??= "INVALID"
MEMCHIP_FILES = "COPYING Kbuild Makefile drivers include packaging tools"
FILESEXTRAPATHS:prepend := "${@os.path.realpath('${THISDIR}/../..')}:"

# Either way they are unpacked into ${BP}, where every release looks for them.
def memchip_sources(d):
    if d.getVar('MEMCHIP_URI'):
        return '${MEMCHIP_URI};destsuffix=${BP}'
    return ' '.join('file://%s;subdir=${BP}' % name for name in d.getVar('MEMCHIP_FILES').split())

SRC_URI = "${@memchip_sources(d)}"
SRCREV = "${MEMCHIP_SRCREV}"
