# SPDX-License-Identifier: GPL-2.0-only
# Stands in for the part of OpenWrt that our feed uses. The caller sets TOPDIR to
# this folder, and OUT, LINUX_DIR, TARGET_CC and the CONFIG_PACKAGE_* options.

INCLUDE_DIR := $(TOPDIR)
CP := cp -fpR
INSTALL_DIR := install -d
TARGET_CONFIGURE_OPTS = CC=$(TARGET_CC)
TARGET_CFLAGS := -O0
