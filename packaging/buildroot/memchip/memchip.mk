# SPDX-License-Identifier: GPL-2.0-only
# Untested: this package has not been built. Documentation/installing.md says how
# to use it.

MEMCHIP_SITE = $(MEMCHIP_PKGDIR)/../../..
MEMCHIP_SITE_METHOD = local
MEMCHIP_LICENSE = GPL-2.0
MEMCHIP_LICENSE_FILES = COPYING
MEMCHIP_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build --exclude /chips

define MEMCHIP_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD)
	$(call KCONFIG_ENABLE_OPT,CONFIG_SPI)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_SPI_NOR)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NVMEM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NVMEM_SYSFS)
endef

define MEMCHIP_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D)/tools
endef

define MEMCHIP_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 755 $(@D)/tools/m35ctl $(TARGET_DIR)/usr/bin/m35ctl
endef

$(eval $(kernel-module))
$(eval $(generic-package))
