# SPDX-License-Identifier: GPL-2.0-only
# Stands in for the part of Buildroot that our package uses. The caller sets
# BR2_EXTERNAL_MEMCHIP_PATH, LINUX_DIR, TARGET_CC and the BR2_* options.

MEMCHIP_PKGDIR := $(BR2_EXTERNAL_MEMCHIP_PATH)/memchip
STAGING_DIR := $(CURDIR)/staging
TARGET_DIR := $(CURDIR)/target
TARGET_CONFIGURE_OPTS := CC=$(TARGET_CC) CFLAGS=-O0
INSTALL := install
KCONFIG_ENABLE_OPT = echo $(1)=y

include $(BR2_EXTERNAL_MEMCHIP_PATH)/external.mk

$(CURDIR)/memchip/installed:
	rsync -a $(MEMCHIP_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS) $(MEMCHIP_SITE)/ $(@D)
	$(MEMCHIP_BUILD_CMDS)
	$(MAKE) -C $(LINUX_DIR) M=$(@D) modules
	$(MEMCHIP_INSTALL_STAGING_CMDS)
	$(MEMCHIP_INSTALL_TARGET_CMDS)
	$(MEMCHIP_INSTALL_INIT_SYSV)
	$(MAKE) -C $(LINUX_DIR) M=$(@D) INSTALL_MOD_PATH=$(TARGET_DIR) DEPMOD=true modules_install

kernel-options:
	$(MEMCHIP_LINUX_CONFIG_FIXUPS)
