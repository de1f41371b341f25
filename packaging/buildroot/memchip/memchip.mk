# SPDX-License-Identifier: GPL-2.0-only
# Untested: this package has not been built. Documentation/installing.md says how
# to use it.

MEMCHIP_SITE = $(MEMCHIP_PKGDIR)/../../..
MEMCHIP_SITE_METHOD = local
MEMCHIP_LICENSE = GPL-2.0
MEMCHIP_LICENSE_FILES = COPYING
MEMCHIP_INSTALL_STAGING = YES
MEMCHIP_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude /build --exclude /chips

define MEMCHIP_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD)
	$(call KCONFIG_ENABLE_OPT,CONFIG_SPI)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_SPI_NOR)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NVMEM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_NVMEM_SYSFS)
endef

ifeq ($(BR2_STATIC_LIBS),y)
MEMCHIP_TOOLS_OPTS = SHARED=n
endif

define MEMCHIP_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) $(MEMCHIP_TOOLS_OPTS) \
		-C $(@D)/tools
endef

define MEMCHIP_INSTALL_STAGING_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) $(MEMCHIP_TOOLS_OPTS) \
		-C $(@D)/tools install-library DESTDIR=$(STAGING_DIR) PREFIX=/usr
endef

# This includes the udev rules and the systemd unit.
define MEMCHIP_INSTALL_TARGET_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) $(MEMCHIP_TOOLS_OPTS) \
		-C $(@D)/tools install DESTDIR=$(TARGET_DIR) PREFIX=/usr UDEVDIR=/lib/udev/rules.d
endef

define MEMCHIP_USERS
	- - m35log -1 - - - - -
endef

ifeq ($(BR2_PACKAGE_MEMCHIP_RECORDER),y)
define MEMCHIP_INSTALL_INIT_SYSV
	$(INSTALL) -D -m 755 $(TARGET_DIR)/usr/share/memchip/S15m35-recorder \
		$(TARGET_DIR)/etc/init.d/S15m35-recorder
endef
endif

$(eval $(kernel-module))
$(eval $(generic-package))
